package io.freshspot.files.map;

import io.freshspot.city.Junction;
import io.freshspot.city.RoadMap;
import io.freshspot.files.ReadOptions;
import io.freshspot.files.map.WayTags.Kind;
import io.freshspot.files.map.WayTags.Level;
import io.freshspot.files.source.OpenFile;
import io.freshspot.files.source.ReportBuilder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Turns a file's stretches into a map: as they are, or made fit for walking. Every step of that but
 * the last looks only at a stretch's surroundings, so overlapping extracts agree away from their
 * edges. docs/streets.md gives the rules.
 */
public final class Simplification {
  /** An underpass stays if it is at most so long, and the way round is so much longer. */
  private record UnderpassRule(double mostMeters, double leastSaving) {}

  private static final UnderpassRule FOR_STREETS = new UnderpassRule(300, 100);
  private static final UnderpassRule FOR_OTHERS = new UnderpassRule(150, 500);

  /** A piece of the map stays if it has this share of the largest one's roads, or this length. */
  private static final double ISLAND_SHARE = 0.2;

  private static final double ISLAND_METERS = 5000;

  private Simplification() {}

  /** The map that the file's options ask for. */
  public static RoadMap toMap(RoadSegments segments, OpenFile content) {
    ReadOptions options = content.source().options();
    ReportBuilder reporting = content.reporting();
    if (options.simplify()) {
      return simplify(segments, reporting).toMap(options.weighByLength());
    }
    if (isMostlySidewalks(segments.stretches())) {
      reporting.note(
          "most of this map's roads are sidewalks, crossings and other footways; --simplify folds them into their streets");
    }
    return segments.asMapped().toMap(options.weighByLength());
  }

  /** Many sidewalks are tagged only as footways, so some that say so are enough. */
  private static boolean isMostlySidewalks(List<Stretch> all) {
    long paths = all.stream().filter(stretch -> stretch.way().kind().isPath()).count();
    long tagged = all.stream().filter(stretch -> stretch.way().kind() == Kind.SIDEWALK).count();
    return 2 * paths > all.size() && 10 * tagged > all.size();
  }

  private static RoadSegments simplify(RoadSegments segments, ReportBuilder reporting) {
    RoadSegments underpasses = new RoadSegments();
    int hidden = 0;
    for (Stretch stretch : segments.stretches()) {
      Level level = stretch.way().level();
      if (level == Level.UNDERPASS) {
        underpasses.add(stretch);
      }
      if (level == Level.UNDERPASS || level == Level.HIDDEN) {
        segments.remove(stretch);
        hidden++;
      }
    }
    hidden -= restoreUnderpasses(underpasses, segments);
    WayFolding folding = new WayFolding(segments);
    RoadSegments network = folding.result();
    JunctionMerging.apply(network, folding.moved());
    int islands = removeIslands(network);
    reporting.found(
        "simplified",
        "%d stretches folded, %d indoors or underground, %d islands"
            .formatted(folding.foldedCount(), hidden, islands));
    return network;
  }

  private static int restoreUnderpasses(RoadSegments underpasses, RoadSegments ground) {
    Set<Junction> portals =
        new HashSet<>(underpasses.points().stream().filter(ground::has).toList());
    underpasses.contractExcept(portals);
    int restored = 0;
    for (Stretch tunnel : underpasses.stretches().stream().sorted(Stretch.ORDER).toList()) {
      UnderpassRule rule = tunnel.way().kind().isStreet() ? FOR_STREETS : FOR_OTHERS;
      if (tunnel.meters() <= rule.mostMeters
          && portals.containsAll(List.of(tunnel.from(), tunnel.to()))
          && !ground.connects(tunnel.from(), tunnel.to(), tunnel.meters() + rule.leastSaving)) {
        ground.add(tunnel);
        restored++;
      }
    }
    return restored;
  }

  private static int removeIslands(RoadSegments network) {
    List<Set<Stretch>> pieces = new ArrayList<>();
    for (Set<Junction> points : network.pieces()) {
      Set<Stretch> piece = new HashSet<>();
      points.forEach(point -> piece.addAll(network.at(point)));
      pieces.add(piece);
    }
    double largest = pieces.stream().mapToDouble(Simplification::meters).max().orElse(0);
    pieces.removeIf(piece -> meters(piece) >= Math.min(ISLAND_METERS, ISLAND_SHARE * largest));
    pieces.forEach(island -> island.forEach(network::remove));
    return pieces.size();
  }

  private static double meters(Set<Stretch> piece) {
    return piece.stream().mapToLong(Stretch::millimeters).sum() / 1000.0;
  }
}
