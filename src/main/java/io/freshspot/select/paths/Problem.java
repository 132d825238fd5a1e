package io.freshspot.select.paths;

import io.freshspot.city.City;
import io.freshspot.city.RoadMap;
import io.freshspot.select.Goal;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * A city reduced to weighted coverage: choose k paths so that the roads they sense are worth the
 * most.
 *
 * <p>Worth is kept in fixed point, so that sums never drift and no comparison needs a tolerance.
 * Whole numbers stay exact; others are rounded up, which keeps every upper bound valid.
 */
public final class Problem {
  /** All roads together stay below 2 to this power, so that k paths' sums fit a long. */
  private static final int TOTAL_BITS = 50;

  private final City city;
  private final RoadMap map;
  private final Goal goal;
  private final long[] worth;
  private final double scale;
  private final long grain;
  private final long totalWorth;
  private final int[] starts;
  private final Neighbourhood area;
  private final Lookahead lookahead;
  private final Int2ObjectMap<List<String>> eligible = new Int2ObjectOpenHashMap<>();

  /** The problem whose optimum is the city's best gain. */
  public Problem(City city, Goal goal) {
    this(city, goal, city.values()::worth);
  }

  public Problem(City city, Goal goal, IntToDoubleFunction worthOfRoad) {
    this.city = city;
    this.goal = goal;
    map = city.map();
    worth = new long[map.roadCount()];
    double total = 0;
    for (int road = 0; road < worth.length; road++) {
      total += worthOfRoad.applyAsDouble(road);
    }
    scale =
        Math.scalb(1.0, Math.min(TOTAL_BITS - 1 - Math.getExponent(total), Double.MAX_EXPONENT));
    long bits = 1L << TOTAL_BITS;
    long sum = 0;
    for (int road = 0; road < worth.length; road++) {
      worth[road] =
          Math.min((long) Math.ceil(worthOfRoad.applyAsDouble(road) * scale), 1L << TOTAL_BITS);
      bits |= worth[road];
      sum += worth[road];
    }
    grain = Long.lowestOneBit(bits);
    totalWorth = sum;
    starts = findStarts(city);
    area = new Neighbourhood(map, starts, goal.hops());
    lookahead = new Lookahead(map, goal.hops());
    lookahead.compute(area, worth);
  }

  private static int[] findStarts(City city) {
    RoadMap map = city.map();
    IntArrayList starts = new IntArrayList();
    for (int junction = 0; junction < map.junctionCount(); junction++) {
      if (city.eligibleCount(junction) > 0 && map.degree(junction) > 0) {
        starts.add(junction);
      }
    }
    return starts.toIntArray();
  }

  public City city() {
    return city;
  }

  public RoadMap map() {
    return map;
  }

  public Goal goal() {
    return goal;
  }

  public int k() {
    return goal.k();
  }

  public int hops() {
    return goal.hops();
  }

  /** What sensing each road is worth, to read only. */
  public long[] worth() {
    return worth;
  }

  public long totalWorth() {
    return totalWorth;
  }

  /** An amount of fixed-point worth in the units that it was given in. */
  public double unscaled(long amount) {
    return amount / scale;
  }

  /** Lowers a bound to the nearest amount that roads can add up to. */
  public long roundDown(long bound) {
    return bound & -grain;
  }

  /** The junctions that have a road and an eligible user, to read only. */
  public int[] starts() {
    return starts;
  }

  /** The starts from which a path may be worth more than so much. */
  public int[] startsAbove(long least) {
    return Arrays.stream(starts).filter(start -> lookahead.from(start) > least).toArray();
  }

  /** Everywhere that a path can lead. */
  public Neighbourhood area() {
    return area;
  }

  /** The lookahead at full worth, which holds whatever has been sensed already. */
  public Lookahead lookahead() {
    return lookahead;
  }

  /** How many paths may start at a junction. With no hops, a second would repeat the first. */
  public int capacity(int junction) {
    long paths = (long) city.eligibleCount(junction) * goal.augment();
    return (int) Math.min(paths, goal.hops() == 0 ? 1 : goal.k());
  }

  /** The eligible users at a junction, in id order. */
  public List<String> eligibleAt(int junction) {
    return eligible.computeIfAbsent(junction, city::eligibleAt);
  }
}
