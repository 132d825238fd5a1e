package io.freshspot.files.map;

import io.freshspot.city.Geo;
import io.freshspot.city.Ids;
import io.freshspot.city.Junction;
import io.freshspot.city.RoadMap;
import java.util.Comparator;
import java.util.List;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.graph.Pseudograph;

/**
 * Stretches of road between points, on their way to becoming a {@link RoadMap}. Lengths are whole
 * millimetres, so that their sums, and with them the map, do not depend on the file's order.
 */
public final class RoadSegments {
  private static final long SAME_LENGTH_MILLIMETERS = 20;

  /** Compared by identity, since two stretches may be as long as each other. */
  private static final class Stretch {
    final long millimeters;

    Stretch(long millimeters) {
      this.millimeters = millimeters;
    }
  }

  private final Graph<Junction, Stretch> graph = new Pseudograph<>(null, null, false);

  static long millimeters(double lat1, double lon1, double lat2, double lon2) {
    return Math.round(1000 * Geo.meters(lat1, lon1, lat2, lon2));
  }

  void add(Junction a, Junction b, long millimeters) {
    graph.addVertex(a);
    graph.addVertex(b);
    graph.addEdge(a, b, new Stretch(millimeters));
  }

  /** Adds a stretch unless it is there already, as when a file lists both directions. */
  void addOnce(Junction a, Junction b, long millimeters) {
    if (graph.containsEdge(a, b)) {
      for (Stretch other : graph.getAllEdges(a, b)) {
        if (Math.abs(other.millimeters - millimeters) <= SAME_LENGTH_MILLIMETERS) {
          return;
        }
      }
    }
    add(a, b, millimeters);
  }

  /**
   * Joins the stretches at every point where just two meet, which leaves forks and dead ends. A
   * ring that touches nothing keeps its point with the smallest id.
   */
  void contract() {
    List<Junction> points =
        graph.vertexSet().stream()
            .filter(point -> graph.degreeOf(point) == 2)
            .sorted(Comparator.comparing(Junction::id, Ids.ORDER).reversed())
            .toList();
    for (Junction point : points) {
      List<Stretch> both = List.copyOf(graph.edgesOf(point));
      if (both.size() == 2) {
        Junction a = Graphs.getOppositeVertex(graph, both.get(0), point);
        Junction b = Graphs.getOppositeVertex(graph, both.get(1), point);
        graph.removeVertex(point);
        add(a, b, both.get(0).millimeters + both.get(1).millimeters);
      }
    }
  }

  /** A road is named by its ends, so stretches between the same two make one, as long as all. */
  public RoadMap toMap(boolean weighByLength) {
    RoadMap.Builder map = RoadMap.builder();
    for (Stretch stretch : graph.edgeSet()) {
      Junction a = graph.getEdgeSource(stretch);
      Junction b = graph.getEdgeTarget(stretch);
      map.road(a, b, weighByLength ? metersBetween(a, b) : 1);
    }
    return map.build();
  }

  private double metersBetween(Junction a, Junction b) {
    return graph.getAllEdges(a, b).stream().mapToLong(stretch -> stretch.millimeters).sum()
        / 1000.0;
  }
}
