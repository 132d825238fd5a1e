package io.freshspot.files.map;

import io.freshspot.city.Geo;
import io.freshspot.city.Ids;
import io.freshspot.city.Junction;
import io.freshspot.files.map.WayTags.Kind;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Makes one junction of those that a walker takes for one, and clears away what is too small to be
 * a road: short dead ends, small loops, and a second road along the first. A merged junction keeps
 * the id and place of its member with the most streets, so no id depends on what lies far away.
 */
final class JunctionMerging {
  /** From a junction by road to those that join it: about the width of a crossroads. */
  private static final double MERGE_METERS = 25;

  /** A shorter dead end is a doorway or a drive, unless it is a street. */
  private static final double DEAD_END_METERS = 40;

  /** A road that never gets further from another between the same junctions is that one. */
  private static final double SAME_COURSE_METERS = 20;

  /** Each round can bring more junctions together, but also moves roads further. */
  private static final int ROUNDS = 3;

  private final RoadSegments network;
  private final Set<Junction> moved;

  private JunctionMerging(RoadSegments network, Set<Junction> moved) {
    this.network = network;
    this.moved = moved;
  }

  /** Junctions that were moved off their own places are the last to give a merged one its id. */
  static void apply(RoadSegments network, Set<Junction> moved) {
    JunctionMerging merging = new JunctionMerging(network, moved);
    merging.tidy();
    for (int round = 0; round < ROUNDS; round++) {
      merging.merge();
      merging.tidy();
    }
    merging.separateParallels();
  }

  private void tidy() {
    network.contract();
    for (int before = -1; before != network.stretches().size(); ) {
      before = network.stretches().size();
      for (Stretch stretch :
          network.stretches().stream().sorted(Stretch.ORDER.reversed()).toList()) {
        if (isRepeat(stretch)) {
          network.remove(stretch);
        }
      }
      for (Stretch stretch : network.stretches().stream().sorted(Stretch.ORDER).toList()) {
        if (isStub(stretch)) {
          network.remove(stretch);
        }
      }
      network.contract();
    }
  }

  private boolean isStub(Stretch stretch) {
    int least = Math.min(network.degree(stretch.from()), network.degree(stretch.to()));
    int most = Math.max(network.degree(stretch.from()), network.degree(stretch.to()));
    boolean street = stretch.way().kind().isStreet();
    return least == 1 && most > 2 && stretch.meters() < (street ? MERGE_METERS : DEAD_END_METERS);
  }

  private boolean isRepeat(Stretch stretch) {
    if (stretch.isLoop()) {
      boolean footbridge = stretch.way().isBridge() && stretch.way().kind().isPath();
      return stretch.meters() < (footbridge ? 1 : 6) * MERGE_METERS
          && network.degree(stretch.from()) > 2;
    }
    Comparator<Stretch> preferred =
        Comparator.<Stretch, Kind>comparing(each -> each.way().kind()).thenComparing(Stretch.ORDER);
    return network.between(stretch.from(), stretch.to()).stream()
        .anyMatch(other -> preferred.compare(other, stretch) < 0 && follows(stretch, other));
  }

  private static boolean follows(Stretch stretch, Stretch other) {
    StretchIndex index = new StretchIndex();
    index.add(other);
    return StretchIndex.samples(stretch).stream()
        .noneMatch(sample -> index.near(sample, SAME_COURSE_METERS).isEmpty());
  }

  private void merge() {
    Map<Junction, Long> streets = new HashMap<>();
    for (Junction point : network.points()) {
      streets.put(
          point,
          network.at(point).stream()
              .filter(stretch -> stretch.way().kind() == Kind.STREET)
              .count());
    }
    List<Junction> byRank =
        network.points().stream()
            .sorted(
                Comparator.<Junction>comparingLong(point -> -streets.getOrDefault(point, 0L))
                    .thenComparing(moved::contains)
                    .thenComparing(point -> -network.degree(point))
                    .thenComparing(Junction::id, Ids.ORDER))
            .toList();
    Map<Junction, Junction> into = new HashMap<>();
    for (Junction centre : byRank) {
      if (!into.containsKey(centre) && network.degree(centre) > 1) {
        network.within(centre, MERGE_METERS).forEach(member -> into.putIfAbsent(member, centre));
      }
    }
    for (Stretch stretch : network.stretches()) {
      Stretch merged =
          stretch.between(
              into.getOrDefault(stretch.from(), stretch.from()),
              into.getOrDefault(stretch.to(), stretch.to()));
      if (!merged.equals(stretch)) {
        if (!merged.isLoop() || stretch.meters() > MERGE_METERS) {
          network.add(merged);
        }
        network.remove(stretch);
      }
    }
  }

  /**
   * A map has one road between two junctions, so any other gets a junction at its furthest bend.
   * That is named by its position.
   */
  private void separateParallels() {
    Deque<Stretch> open =
        new ArrayDeque<>(network.stretches().stream().sorted(Stretch.ORDER.reversed()).toList());
    while (!open.isEmpty()) {
      Stretch stretch = open.remove();
      if (network.between(stretch.from(), stretch.to()).size() < 2) {
        continue;
      }
      int bend = stretch.furthestFromEnds();
      Junction middle = WaySplitter.junctionAt(stretch.lat(bend), stretch.lon(bend));
      if (Math.min(Geo.meters(middle, stretch.from()), Geo.meters(middle, stretch.to()))
              > SAME_COURSE_METERS
          && !network.has(middle)) {
        List<Stretch> halves =
            List.of(
                stretch.part(stretch.from(), 1, bend - 1, middle),
                stretch.part(middle, bend + 1, stretch.size() - 2, stretch.to()));
        halves.forEach(network::add);
        network.remove(stretch);
        open.addAll(halves);
      }
    }
  }
}
