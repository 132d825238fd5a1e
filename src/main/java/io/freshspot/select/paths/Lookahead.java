package io.freshspot.select.paths;

import io.freshspot.city.RoadMap;

/**
 * Upper bounds on what a path can still sense, for pruning. They come from the best walk that never
 * turns straight back, which one pass over the roads for each hop finds. Every simple path is such
 * a walk, and a walk at worst counts a road twice. The bounds stay valid while weights only fall.
 */
public final class Lookahead {
  private final RoadMap map;
  private final int hops;

  /** By hops left and junction: the weight of its roads plus the best walk onward. */
  private final long[][] best;

  /** Where that walk goes first, and what {@link #best} becomes for one who came from there. */
  private final int[][] via;

  private final long[][] otherwise;
  private long steps;

  Lookahead(RoadMap map, int hops) {
    this.map = map;
    this.hops = hops;
    best = new long[hops + 1][map.junctionCount()];
    via = new int[hops + 1][];
    otherwise = new long[hops + 1][];
    for (int left = 1; left <= hops; left++) {
      via[left] = new int[map.junctionCount()];
      otherwise[left] = new long[map.junctionCount()];
    }
  }

  /** Works out the bounds for paths from the area's centres. */
  void compute(Neighbourhood area, long[] weight) {
    int[] junctions = area.junctions();
    steps = 0;
    for (int junction : junctions) {
      long sum = 0;
      for (int link = map.firstLink(junction); link < map.firstLink(junction + 1); link++) {
        sum += weight[map.linkRoad(link)];
      }
      best[0][junction] = sum;
      steps += map.degree(junction);
    }
    for (int left = 1; left <= hops; left++) {
      for (int i = 0; i < area.countWithin(hops - left); i++) {
        computeAt(junctions[i], left, weight);
        steps += map.degree(junctions[i]);
      }
    }
  }

  /** The work that the last {@link #compute} took. */
  public long steps() {
    return steps;
  }

  private void computeAt(int junction, int left, long[] weight) {
    long first = 0;
    long second = 0;
    int firstEnd = RoadMap.NONE;
    for (int link = map.firstLink(junction); link < map.firstLink(junction + 1); link++) {
      int end = map.linkEnd(link);
      long onward =
          end == junction ? 0 : entering(end, junction, left - 1) - weight[map.linkRoad(link)];
      second = Math.max(second, Math.min(first, onward));
      firstEnd = onward > first ? end : firstEnd;
      first = Math.max(first, onward);
    }
    best[left][junction] = best[0][junction] + first;
    otherwise[left][junction] = best[0][junction] + second;
    via[left][junction] = firstEnd;
  }

  /** The most that a whole path from this start senses. */
  public long from(int start) {
    return best[hops][start];
  }

  /** The most sensed at a junction and so many hops beyond, the road that led there included. */
  long entering(int junction, int previous, int left) {
    return left > 0 && via[left][junction] == previous
        ? otherwise[left][junction]
        : best[left][junction];
  }
}
