package io.freshspot.select.bound;

import io.freshspot.select.paths.Budget;
import io.freshspot.select.paths.ChanceDiscount;
import io.freshspot.select.paths.PathLimit;
import io.freshspot.select.paths.Problem;
import io.freshspot.select.paths.Route;
import io.freshspot.select.paths.SensedRoads;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;

/**
 * The Lagrangian upper bound. Give each road a price λ from 0 to its worth. Then no plan gains more
 * than Σ (worth − λ) plus the k largest path scores under λ. Subgradient steps lower the price of a
 * road that several of those paths sense, and raise it where none does.
 *
 * <p>A route with a chance below 1 scores each price less the road's shortfall; see {@link
 * ChanceDiscount}.
 *
 * <p>Only a round whose search ran to its end counts, so the bound is valid whenever it is read.
 * Where long walks are too many to search, a ceiling on their scores takes their place.
 */
public final class Relaxation {
  /** A share of the bound at which nothing more is worth finding on a large problem. */
  public static final double NEAR_ENOUGH = 0.9995;

  /** The share of Polyak's step to begin with, from full worth and from earlier prices. */
  private static final double COLD_STRIDE = 0.4;

  private static final double WARM_STRIDE = 0.1;

  /**
   * The stride shrinks after so many rounds without a better bound, until it is too small. Rounds
   * with ceilings are costly, so each of those counts for as many.
   */
  private static final int STALLS_PER_SHRINK = 3;

  private static final double SHRINK = 0.85;
  private static final double LEAST_STRIDE = 0.003;

  /** The share of the last direction that is kept, against zigzagging. */
  private static final double MOMENTUM = 0.5;

  private static final int REMEMBERED_ROUNDS = 100;

  /**
   * For walks: the steps' share of the budget, and the hard searches that each part must last for.
   */
  private static final int STEPS_PERCENT = 60;

  private static final int SEARCHES_IN_STEPS = 2000;
  private static final int SEARCHES_AT_LAST = 20;

  private final Shortlist shortlist;
  private final Problem problem;
  private final int[] roads;
  private final long[] worth;
  private final long[] price;
  private final ChanceDiscount discount;
  private final Pricing pricing;
  private final SensedRoads sensedRoads;
  private final int[] timesSensed;
  private final double[] direction;
  private final ArrayDeque<List<Route>> recent = new ArrayDeque<>();

  /** By place in {@link #roads}: the prices that gave {@link #lowest}. */
  private final long[] bestPrice;

  private final long roughBound;
  private long lowest = Long.MAX_VALUE;
  private long marginalScore;
  private double stride;
  private int stalls;
  private boolean exactAtBest;

  /** Starts from earlier prices, or from full worth with {@link Prices#NONE}. */
  public Relaxation(Shortlist shortlist, Prices earlier) {
    this.shortlist = shortlist;
    problem = shortlist.problem();
    roads = shortlist.roads();
    worth = problem.worth();
    price = earlier.applyTo(problem);
    discount = problem.discount();
    pricing = new Pricing(shortlist, price);
    sensedRoads = new SensedRoads(problem.map());
    timesSensed = new int[worth.length];
    direction = new double[roads.length];
    bestPrice = Arrays.stream(roads).mapToLong(road -> price[road]).toArray();
    stride = earlier.fit(problem.map()) ? WARM_STRIDE : COLD_STRIDE;
    roughBound = roughBound(shortlist);
  }

  /** What holds without any search: all that is in reach, or k times the best conceivable path. */
  private static long roughBound(Shortlist shortlist) {
    Problem problem = shortlist.problem();
    long inReach =
        Arrays.stream(shortlist.roads())
            .mapToLong(
                road -> problem.discount().apply(problem.worth()[road], road, problem.topChance()))
            .sum();
    long all = Math.min(problem.totalWorth(), inReach + problem.k() * shortlist.cutoff());
    long bestPath =
        Arrays.stream(shortlist.starts())
            .mapToLong(problem::ceiling)
            .reduce(shortlist.cutoff(), Math::max);
    return Math.min(all, problem.k() * Math.min(all, bestPath));
  }

  /** A gain that no plan exceeds. */
  public long bound() {
    return problem.roundDown(Math.min(roughBound, lowest));
  }

  /** Lowers the bound towards a gain that some plan has, until it is close or stops falling. */
  public void tighten(long gain, int rounds, Budget budget) {
    Budget forSteps =
        problem.limit().isByLength() ? budget.next(budget.left() * STEPS_PERCENT / 100) : budget;
    for (int round = 0; round < rounds && stride > LEAST_STRIDE; round++) {
      if (gain >= NEAR_ENOUGH * bound()) {
        return;
      }
      List<PricedPath> paths = pricing.best(forSteps, SEARCHES_IN_STEPS);
      if (forSteps.exhausted()) {
        break;
      }
      record(paths);
      step(paths, gain);
      forSteps.spend(3L * roads.length + 4L * paths.size() * stops(paths));
    }
    if (problem.limit().isByLength() && !exactAtBest) {
      searchWidelyAtBestPrices(budget);
    }
  }

  /** The steps search long walks narrowly. The best prices are worth one closer look. */
  private void searchWidelyAtBestPrices(Budget budget) {
    for (int i = 0; i < roads.length; i++) {
      price[roads[i]] = bestPrice[i];
    }
    List<PricedPath> paths = pricing.best(budget, SEARCHES_AT_LAST + 2 * problem.k());
    if (!budget.exhausted()) {
      record(paths);
    }
  }

  private int stops(List<PricedPath> paths) {
    PathLimit limit = problem.limit();
    return limit.isByLength()
        ? paths.stream().mapToInt(path -> path.route().junctions().length).max().orElse(0)
        : limit.mostStops();
  }

  private void record(List<PricedPath> paths) {
    long value = (problem.k() - paths.size()) * shortlist.cutoff();
    long marginal = paths.size() < problem.k() ? shortlist.cutoff() : Long.MAX_VALUE;
    for (PricedPath path : paths) {
      value += path.score();
      marginal = Math.min(marginal, path.score());
    }
    for (int road : roads) {
      value += worth[road] - price[road];
    }
    boolean exact = paths.stream().allMatch(path -> path.ceiling() == null);
    if (value < lowest) {
      lowest = value;
      marginalScore = marginal;
      stalls = 0;
      exactAtBest = exact;
      Arrays.setAll(bestPrice, i -> price[roads[i]]);
    } else if (++stalls % STALLS_PER_SHRINK == 0 || !exact) {
      stride *= SHRINK;
    }
    recent.addLast(paths.stream().map(PricedPath::example).toList());
    if (recent.size() > REMEMBERED_ROUNDS) {
      recent.removeFirst();
    }
  }

  /** Moves each price in proportion to its road's worth, so that light roads do not swing. */
  private void step(List<PricedPath> paths, long gain) {
    for (PricedPath path : paths) {
      double chance = path.route().chance();
      // Below its shortfall, a road's price makes no difference to the route's score.
      path.forEachRoad(
          sensedRoads,
          road -> timesSensed[road] += price[road] >= discount.shortfall(road, chance) ? 1 : 0);
    }
    double norm = 0;
    for (int i = 0; i < roads.length; i++) {
      int road = roads[i];
      direction[i] = MOMENTUM * direction[i] + (1 - timesSensed[road]);
      timesSensed[road] = 0;
      boolean movable = direction[i] > 0 ? price[road] < worth[road] : price[road] > 0;
      norm += movable ? direction[i] * direction[i] * worth[road] : 0;
    }
    double length = norm == 0 ? 0 : stride * (lowest - gain) / ((1 - MOMENTUM) * norm);
    for (int i = 0; i < roads.length; i++) {
      int road = roads[i];
      long moved = (long) (price[road] + length * direction[i] * worth[road]);
      price[road] = Math.max(0, Math.min(worth[road], moved));
    }
  }

  /** The paths of the last rounds, as often as they came up: roughly the fractional optimum. */
  public List<Route> favourites() {
    return recent.stream().flatMap(List::stream).toList();
  }

  /** Every road's price where the bound was lowest. */
  public long[] bestPrices() {
    long[] all = worth.clone();
    for (int i = 0; i < roads.length; i++) {
      all[roads[i]] = bestPrice[i];
    }
    return all;
  }

  /**
   * A plan gains more than the target only if all its paths score above this at the best prices.
   */
  public long leastUsefulScore(long target) {
    return lowest == Long.MAX_VALUE ? -1 : marginalScore - (lowest - target);
  }

  /** The best prices, in a form that outlives this city. */
  public Prices save() {
    float[] shares = new float[roads.length];
    for (int i = 0; i < roads.length; i++) {
      shares[i] = worth[roads[i]] == 0 ? 1 : (float) bestPrice[i] / worth[roads[i]];
    }
    return new Prices(problem.map(), roads, shares);
  }
}
