package io.freshspot.city;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;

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
            .distinct()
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

  /** Hands over each road once. */
  void forEach(IntConsumer action) {
    if (interests.circles().isEmpty()) {
      Arrays.stream(named).forEach(action);
      return;
    }
    BitSet roads = new BitSet(map.roadCount());
    Arrays.stream(named).forEach(roads::set);
    for (Interests.Circle circle : interests.circles()) {
      map.tree().within(circle.lat(), circle.lon(), circle.radiusMeters(), j -> addRoads(j, roads));
    }
    roads.stream().forEach(action);
  }

  private void addRoads(int junction, BitSet roads) {
    for (int link = map.firstLink(junction); link < map.firstLink(junction + 1); link++) {
      roads.set(map.linkRoad(link));
    }
  }
}
