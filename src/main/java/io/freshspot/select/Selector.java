package io.freshspot.select;

import io.freshspot.city.City;
import io.freshspot.city.Junction;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadValues;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Picks the hotspots of one region, round after round. Not thread-safe. */
public final class Selector {
  /** Plain greedy over junctions, each path extended by its first free road. */
  public Selection select(City city, Goal goal, List<Hotspot> previous) {
    RoadValues values = city.values();
    RoadMap map = city.map();
    BitSet sensed = new BitSet();
    BitSet taken = new BitSet();
    List<Hotspot> hotspots = new ArrayList<>();
    double welfare = values.baseline();
    while (hotspots.size() < goal.k()) {
      int best = RoadMap.NONE;
      double most = 0;
      for (int j = 0; j < map.junctionCount(); j++) {
        double gain = city.eligibleCount(j) > 0 && !taken.get(j) ? gain(values, j, sensed) : 0;
        if (gain > most) {
          most = gain;
          best = j;
        }
      }
      if (best == RoadMap.NONE) {
        break;
      }
      taken.set(best);
      List<Junction> path = new ArrayList<>();
      double gain = 0;
      for (int j = best; j != RoadMap.NONE && path.size() <= goal.hops(); ) {
        path.add(map.junction(j));
        gain += gain(values, j, sensed);
        int next = RoadMap.NONE;
        for (int link = map.firstLink(j); link < map.firstLink(j + 1); link++) {
          sensed.set(map.linkRoad(link));
          next = path.contains(map.junction(map.linkEnd(link))) ? next : map.linkEnd(link);
        }
        j = next;
      }
      hotspots.add(new Hotspot(city.eligibleAt(best).get(0), gain, path));
      welfare += gain;
    }
    double bound = values.baseline();
    for (int road = 0; road < map.roadCount(); road++) {
      bound += values.value(road);
    }
    return new Selection(
        values.users(), values.baseline(), welfare, Math.max(welfare, bound), hotspots);
  }

  private static double gain(RoadValues values, int junction, BitSet sensed) {
    RoadMap map = values.map();
    double gain = 0;
    for (int link = map.firstLink(junction); link < map.firstLink(junction + 1); link++) {
      gain += sensed.get(map.linkRoad(link)) ? 0 : values.value(map.linkRoad(link));
    }
    return gain;
  }
}
