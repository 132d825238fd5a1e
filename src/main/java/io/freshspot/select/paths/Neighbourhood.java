package io.freshspot.select.paths;

import io.freshspot.city.RoadMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;

/** The junctions within so many hops of some centres, the nearest first. */
public final class Neighbourhood {
  private final RoadMap map;
  private final int[] junctions;
  private final int[] within;
  private long steps;

  /** The centres must be distinct. */
  public Neighbourhood(RoadMap map, int[] centres, int hops) {
    this.map = map;
    within = new int[hops + 1];
    within[0] = centres.length;
    junctions = hops == 0 ? centres : spread(centres);
  }

  private int[] spread(int[] centres) {
    IntArrayList found = new IntArrayList(centres);
    BitSet seen = new BitSet();
    for (int centre : centres) {
      seen.set(centre);
    }
    int next = 0;
    for (int hop = 1; hop < within.length; hop++) {
      for (; next < within[hop - 1]; next++) {
        int junction = found.getInt(next);
        steps += map.degree(junction);
        for (int link = map.firstLink(junction); link < map.firstLink(junction + 1); link++) {
          if (!seen.get(map.linkEnd(link))) {
            seen.set(map.linkEnd(link));
            found.add(map.linkEnd(link));
          }
        }
      }
      within[hop] = found.size();
    }
    return found.toIntArray();
  }

  /** The work that finding the area took. */
  public long steps() {
    return steps;
  }

  /** All the junctions, to read only. */
  public int[] junctions() {
    return junctions;
  }

  /** How many of the junctions lie within so many hops. */
  int countWithin(int hops) {
    return within[hops];
  }

  /** The roads that touch the area, in order. */
  public int[] roads() {
    BitSet roads = new BitSet();
    for (int junction : junctions) {
      for (int link = map.firstLink(junction); link < map.firstLink(junction + 1); link++) {
        roads.set(map.linkRoad(link));
      }
    }
    return roads.stream().toArray();
  }
}
