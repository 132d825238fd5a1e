package io.freshspot.select;

import io.freshspot.city.RoadMap;
import java.util.function.IntConsumer;

/** Lists the roads that one path senses, each once. */
final class SensedRoads {
  private final RoadMap map;
  private final boolean[] passed;

  SensedRoads(RoadMap map) {
    this.map = map;
    passed = new boolean[map.junctionCount()];
  }

  void forEach(int[] path, IntConsumer action) {
    for (int junction : path) {
      for (int link = map.firstLink(junction); link < map.firstLink(junction + 1); link++) {
        if (!passed[map.linkEnd(link)]) {
          action.accept(map.linkRoad(link));
        }
      }
      passed[junction] = true;
    }
    for (int junction : path) {
      passed[junction] = false;
    }
  }
}
