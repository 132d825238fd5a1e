package io.freshspot.city;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;

/** One user's interests on one map. Circles stay circles, so memory does not grow with radius. */
final class WantedRoads {
  private final Interests interests;
  private final RoadMap map;
  private final int[] named;

  WantedRoads(Interests interests, RoadMap map) {
    this.interests = interests;
    this.map = map;
    named =
        interests.roads().stream()
            .mapToInt(road -> map.roadBetween(map.find(road.from()), map.find(road.to())))
            .filter(road -> road != RoadMap.NONE)
            .sorted()
            .toArray();
  }

  Interests interests() {
    return interests;
  }

  boolean contains(int road) {
    if (Arrays.binarySearch(named, road) >= 0) {
      return true;
    }
    for (Interests.Circle circle : interests.circles()) {
      if (circle.contains(map.junction(map.from(road)))
          || circle.contains(map.junction(map.to(road)))) {
        return true;
      }
    }
    return false;
  }

  /** Lists the roads, each once. */
  IntSet all() {
    IntSet roads = new IntOpenHashSet(named);
    for (Interests.Circle circle : interests.circles()) {
      map.tree()
          .within(
              circle.lat(),
              circle.lon(),
              circle.radiusMeters(),
              junction -> {
                for (int link = map.firstLink(junction);
                    link < map.firstLink(junction + 1);
                    link++) {
                  roads.add(map.linkRoad(link));
                }
              });
    }
    return roads;
  }
}
