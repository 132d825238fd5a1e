package io.freshspot.stream.hotspots;

import io.freshspot.city.Junction;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadName;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The roads that are sensed from some junctions, each once. Junctions not on the map sense none.
 */
public final class PathRoads {
  private PathRoads() {}

  static IntStream numbers(RoadMap map, List<Junction> junctions) {
    return junctions.stream()
        .mapToInt(junction -> map.find(junction.id()))
        .filter(junction -> junction != RoadMap.NONE)
        .flatMap(junction -> IntStream.range(map.firstLink(junction), map.firstLink(junction + 1)))
        .map(map::linkRoad)
        .distinct();
  }

  public static List<RoadName> names(RoadMap map, List<Junction> junctions) {
    return numbers(map, junctions)
        .mapToObj(
            road ->
                new RoadName(map.junction(map.from(road)).id(), map.junction(map.to(road)).id()))
        .toList();
  }

  /** Whether a path goes along any of these roads. */
  static boolean leadsAlongAny(List<Junction> path, Set<RoadName> roads) {
    return IntStream.range(1, path.size())
        .anyMatch(i -> roads.contains(new RoadName(path.get(i - 1).id(), path.get(i).id())));
  }
}
