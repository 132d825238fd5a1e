package io.freshspot.select.paths;

import io.freshspot.city.RoadMap;

/**
 * Upper bounds on what a path can still sense, for pruning. They come from the best walk that never
 * turns straight back, which one pass over the roads for each hop finds. Every simple path is such
 * a walk, and a walk at worst counts a road twice. The bounds stay valid while weights only fall.
 *
 * <p>They are worked out once, for the highest chance that any user has, and scaled down for the
 * others.
 */
final class HopLookahead implements Lookahead {
  private final RoadMap map;
  private final int hops;
  private final ChanceDiscount discount;
  private final double topChance;

  /** By hops left and junction: the weight of its roads plus the best walk onward. */
  private final long[][] best;

  /** Where that walk goes first, and what {@link #best} becomes for one who came from there. */
  private final int[][] via;

  private final long[][] otherwise;
  private long steps;

  HopLookahead(RoadMap map, int hops, ChanceDiscount discount, double topChance) {
    this.discount = discount;
    this.topChance = topChance;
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
        sum += weightOf(link, weight);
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

  /** One for the same paths, with nothing worked out yet. */
  HopLookahead blankCopy() {
    return new HopLookahead(map, hops, discount, topChance);
  }

  @Override
  public PathSearch newSearch(Problem problem, long[] weight, Budget budget) {
    return new HopSearch(problem, this, weight, budget);
  }

  @Override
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
          end == junction ? 0 : entering(end, junction, left - 1) - weightOf(link, weight);
      second = Math.max(second, Math.min(first, onward));
      firstEnd = onward > first ? end : firstEnd;
      first = Math.max(first, onward);
    }
    best[left][junction] = best[0][junction] + first;
    otherwise[left][junction] = best[0][junction] + second;
    via[left][junction] = firstEnd;
  }

  private long weightOf(int link, long[] weight) {
    int road = map.linkRoad(link);
    return discount.apply(weight[road], road, topChance);
  }

  @Override
  public long from(int start, double chance) {
    return scaled(best[hops][start], chance);
  }

  /** The most that a path adds by taking a link from a junction, and so many hops beyond. */
  long beyond(int junction, int link, int left, long[] weight, double chance) {
    return scaled(entering(map.linkEnd(link), junction, left) - weightOf(link, weight), chance);
  }

  private long scaled(long atTopChance, double chance) {
    return chance == topChance ? atTopChance : discount.ceiling(atTopChance, chance / topChance);
  }

  /** The most sensed at a junction and so many hops beyond, the road that led there included. */
  private long entering(int junction, int previous, int left) {
    return left > 0 && via[left][junction] == previous
        ? otherwise[left][junction]
        : best[left][junction];
  }
}
