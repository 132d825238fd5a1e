package io.freshspot.select.paths;

import io.freshspot.city.RoadMap;
import java.util.function.IntConsumer;

/** Lists the roads that one path senses, each once. */
public final class SensedRoads {
  private final RoadMap map;
  private final boolean[] passed;

  public SensedRoads(RoadMap map) {
    this.map = map;
    passed = new boolean[map.junctionCount()];
  }

  public void forEach(int[] path, IntConsumer action) {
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
