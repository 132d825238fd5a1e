package io.freshspot.select.paths;

import io.freshspot.city.RoadMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;

/** The junctions within so many hops or such a length of some centres, the nearest first. */
public final class Neighbourhood {
  private record Arrival(int junction, long length) {}

  private final RoadMap map;
  private final int[] junctions;
  private final int[] within;
  private long steps;

  /** The centres must be distinct. */
  Neighbourhood(RoadMap map, int[] centres, int hops) {
    this.map = map;
    within = new int[hops + 1];
    within[0] = centres.length;
    junctions = hops == 0 ? centres : spread(centres);
  }

  /** By Dijkstra's algorithm. */
  Neighbourhood(RoadMap map, int[] centres, PathLimit limit, long length) {
    this.map = map;
    within = new int[] {centres.length};
    IntArrayList found = new IntArrayList(centres);
    BitSet seen = new BitSet();
    Arrays.stream(centres).forEach(seen::set);
    PriorityQueue<Arrival> queue = new PriorityQueue<>(Comparator.comparingLong(Arrival::length));
    for (int centre : centres) {
      leave(new Arrival(centre, 0), limit, length, seen, queue);
    }
    while (!queue.isEmpty()) {
      Arrival next = queue.remove();
      steps += Budget.HEAP_STEPS;
      if (!seen.get(next.junction)) {
        seen.set(next.junction);
        found.add(next.junction);
        leave(next, limit, length, seen, queue);
      }
    }
    junctions = found.toIntArray();
  }

  private void leave(Arrival at, PathLimit limit, long most, BitSet seen, Queue<Arrival> queue) {
    for (int link = map.firstLink(at.junction); link < map.firstLink(at.junction + 1); link++) {
      long length = at.length + limit.cost(map.linkRoad(link));
      if (length <= most && !seen.get(map.linkEnd(link))) {
        queue.add(new Arrival(map.linkEnd(link), length));
      }
    }
    steps += map.degree(at.junction);
  }

  /** This area and the junctions within so many hops of it. */
  Neighbourhood widened(int hops) {
    Neighbourhood wider = new Neighbourhood(map, junctions, hops);
    wider.steps += steps;
    return wider;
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

  /** How many of the junctions lie within so many hops. Those within 0 are the centres. */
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
