package io.freshspot.select.improve;

import io.freshspot.city.RoadMap;
import io.freshspot.select.bound.Relaxation;
import io.freshspot.select.paths.Budget;
import io.freshspot.select.paths.ChanceDiscount;
import io.freshspot.select.paths.PathCeiling;
import io.freshspot.select.paths.PathSearch;
import io.freshspot.select.paths.Problem;
import io.freshspot.select.paths.Route;
import io.freshspot.select.paths.SensedRoads;
import io.freshspot.select.plan.Coverage;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Branch and bound for small problems: it finds the best plan that gains more than a target, or
 * proves that there is none. So a search that ends lowers the bound to the target, and one whose
 * target is a known gain ends at the optimum.
 *
 * <p>The relaxation's prices rule out most paths at the start. Each of the rest is taken or left in
 * turn, under the same bound for what remains.
 */
public final class ExactSearch {
  /** With more useful paths than this, a problem is not small. */
  private static final int MOST_PATHS = 10_000;

  /** The users at one junction who have the same chance. */
  private static final class Group {
    /** How many of the top options are theirs; zero between uses. */
    int claimed;
  }

  /** A route that may be part of a better plan. */
  private static final class Option {
    final Route route;
    final Group group;
    final int[] roads;

    /** What it would add, with no road counting for more than its price. */
    long score;

    Option(Route route, Group group, int[] roads) {
      this.route = route;
      this.group = group;
      this.roads = roads;
      Arrays.sort(roads);
    }
  }

  private final Problem problem;
  private final Relaxation relaxation;
  private final ChanceDiscount discount;
  private final long[] price;
  private final Coverage coverage;
  private final long[] unsensed;
  private final List<Route> taken = new ArrayList<>();

  /** For each road, how many options would add to it; zero between uses. */
  private final int[] ways;

  private final IntArrayList reachable = new IntArrayList();
  private Budget budget = new Budget(0);
  private List<Route> best = List.of();
  private long bestGain;
  private long target;

  public ExactSearch(Problem problem, Relaxation relaxation) {
    this.problem = problem;
    this.relaxation = relaxation;
    discount = problem.discount();
    price = relaxation.bestPrices();
    coverage = new Coverage(problem);
    unsensed = coverage.unsensed();
    ways = new int[price.length];
  }

  /** The best paths that any search has come across. */
  public List<Route> routes() {
    return best;
  }

  long gain() {
    return bestGain;
  }

  /** Tells whether the search ended, so that no plan beats both the target and {@link #gain}. */
  public boolean settle(long above, Budget allowed) {
    target = Math.max(above, bestGain);
    budget = allowed;
    List<Option> options = usefulPaths();
    if (options == null) {
      return false;
    }
    branch(options);
    return !budget.exhausted();
  }

  /** Null if there are too many to list. */
  private @Nullable List<Option> usefulPaths() {
    long floor = relaxation.leastUsefulScore(target);
    int[] starts = problem.startsAbove(floor);
    PathSearch search = problem.newSearch(price, budget);
    search.charge(budget, 1);
    search.refresh(problem.limit().around(starts));
    SensedRoads sensed = new SensedRoads(problem.map());
    List<Option> options = new ArrayList<>();
    for (int start : starts) {
      for (double chance : problem.candidates().chances(start)) {
        if (budget.exhausted()) {
          return options;
        }
        Group group = new Group();
        PathCeiling unlisted =
            search.explore(
                Route.from(start, chance),
                floor,
                path -> {
                  IntArrayList roads = new IntArrayList();
                  sensed.forEach(path.route().junctions(), roads::add);
                  budget.spend(roads.size());
                  options.add(new Option(path.route(), group, roads.toIntArray()));
                  return options.size() > MOST_PATHS ? Long.MAX_VALUE : floor;
                });
        if (unlisted != null || options.size() > MOST_PATHS) {
          return null;
        }
      }
    }
    return options;
  }

  private void branch(List<Option> inherited) {
    if (coverage.gain() > bestGain) {
      bestGain = coverage.gain();
      best = List.copyOf(taken);
      target = Math.max(target, bestGain);
    }
    if (taken.size() == problem.k()) {
      return;
    }
    List<Option> options = new ArrayList<>(inherited);
    while (!budget.exhausted()) {
      Option next = narrow(options);
      if (next == null) {
        return;
      }
      options.remove(next);
      coverage.add(next.route);
      taken.add(next.route);
      branch(options);
      coverage.remove(taken.remove(taken.size() - 1));
    }
  }

  /** Drops options that cannot help, and picks one to branch on, unless none can. */
  private @Nullable Option narrow(List<Option> options) {
    options.removeIf(option -> spare(option) <= 0 || !rescore(option));
    options.sort((a, b) -> Long.compare(b.score, a.score));
    budget.spend(options.size() * (long) Budget.HEAP_STEPS);
    long bound = coverage.gain();
    int scarcest = RoadMap.NONE;
    double urgency = 0;
    for (int i = 0; i < reachable.size(); i++) {
      int road = reachable.getInt(i);
      long unpriced = Math.max(0, unsensed[road] - price[road]);
      bound += unpriced;
      if (unpriced > urgency * ways[road]) {
        urgency = (double) unpriced / ways[road];
        scarcest = road;
      }
      ways[road] = 0;
    }
    reachable.clear();
    List<Option> top = topWithinCapacity(options);
    for (Option option : top) {
      bound += option.score;
    }
    if (problem.roundDown(bound) <= target) {
      return null;
    }
    // An option outside the top ones would displace one that scores at least this much.
    long marginal = taken.size() + top.size() < problem.k() ? 0 : top.get(top.size() - 1).score;
    long floor = marginal - (bound - target);
    options.removeIf(option -> option.score <= floor);
    int road = scarcest;
    return options.stream()
        .filter(option -> Arrays.binarySearch(option.roads, road) >= 0)
        .findFirst()
        .orElse(options.get(0));
  }

  /** Tells whether the option still adds anything. */
  private boolean rescore(Option option) {
    boolean adds = false;
    option.score = 0;
    for (int road : option.roads) {
      long shortfall = discount.shortfall(road, option.route.chance());
      if (unsensed[road] > shortfall) {
        adds = true;
        option.score += Math.max(0, Math.min(price[road], unsensed[road]) - shortfall);
        if (ways[road]++ == 0) {
          reachable.add(road);
        }
      }
    }
    budget.spend(option.roads.length);
    return adds;
  }

  private int spare(Option option) {
    return coverage.spare(option.route.start(), option.route.chance());
  }

  private List<Option> topWithinCapacity(List<Option> sorted) {
    List<Option> top = new ArrayList<>();
    for (int i = 0; i < sorted.size() && taken.size() + top.size() < problem.k(); i++) {
      Option option = sorted.get(i);
      if (option.group.claimed < spare(option)) {
        option.group.claimed++;
        top.add(option);
      }
    }
    top.forEach(option -> option.group.claimed = 0);
    return top;
  }
}
