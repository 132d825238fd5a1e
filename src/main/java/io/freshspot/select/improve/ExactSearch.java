package io.freshspot.select.improve;

import io.freshspot.city.RoadMap;
import io.freshspot.select.bound.Relaxation;
import io.freshspot.select.paths.Budget;
import io.freshspot.select.paths.Neighbourhood;
import io.freshspot.select.paths.PathSearch;
import io.freshspot.select.paths.Problem;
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

  /** A path that may be part of a better plan. */
  private static final class Option {
    final int[] path;
    final int[] roads;

    /** The prices of its roads that are still unsensed. */
    long score;

    Option(int[] path, int[] roads) {
      this.path = path;
      this.roads = roads;
      Arrays.sort(roads);
    }
  }

  private final Problem problem;
  private final Relaxation relaxation;
  private final long[] price;
  private final Coverage coverage;
  private final long[] unsensed;
  private final List<int[]> taken = new ArrayList<>();

  /** For each road, how many options sense it; zero between uses. */
  private final int[] ways;

  /** For each junction, how many of the top options start there; zero between uses. */
  private final int[] claimed;

  private final IntArrayList reachable = new IntArrayList();
  private Budget budget = new Budget(0);
  private List<int[]> best = List.of();
  private long bestGain;
  private long target;

  public ExactSearch(Problem problem, Relaxation relaxation) {
    this.problem = problem;
    this.relaxation = relaxation;
    price = relaxation.bestPrices();
    coverage = new Coverage(problem);
    unsensed = coverage.unsensed();
    ways = new int[price.length];
    claimed = new int[problem.map().junctionCount()];
  }

  /** The best paths that any search has come across. */
  public List<int[]> paths() {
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
    if (options.size() > MOST_PATHS) {
      return false;
    }
    branch(options);
    return !budget.exhausted();
  }

  private List<Option> usefulPaths() {
    long floor = relaxation.leastUsefulScore(target);
    int[] starts = problem.startsAbove(floor);
    PathSearch search = new PathSearch(problem, price, budget);
    search.refresh(new Neighbourhood(problem.map(), starts, problem.hops()));
    SensedRoads sensed = new SensedRoads(problem.map());
    List<Option> options = new ArrayList<>();
    for (int i = 0; i < starts.length && options.size() <= MOST_PATHS && !budget.exhausted(); i++) {
      search.explore(
          new int[] {starts[i]},
          floor,
          path -> {
            IntArrayList roads = new IntArrayList();
            sensed.forEach(path.junctions(), roads::add);
            budget.spend(roads.size());
            options.add(new Option(path.junctions(), roads.toIntArray()));
            return options.size() > MOST_PATHS ? Long.MAX_VALUE : floor;
          });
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
      coverage.add(next.path);
      taken.add(next.path);
      branch(options);
      coverage.remove(taken.remove(taken.size() - 1));
    }
  }

  /** Drops options that cannot help, and picks one to branch on, unless none can. */
  private @Nullable Option narrow(List<Option> options) {
    options.removeIf(option -> !coverage.canStart(option.path[0]) || !rescore(option));
    options.sort((a, b) -> Long.compare(b.score, a.score));
    budget.spend(options.size() * (long) Budget.HEAP_STEPS);
    long bound = coverage.gain();
    int scarcest = RoadMap.NONE;
    double urgency = 0;
    for (int i = 0; i < reachable.size(); i++) {
      int road = reachable.getInt(i);
      long unpriced = unsensed[road] - price[road];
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
      if (unsensed[road] > 0) {
        adds = true;
        option.score += price[road];
        if (ways[road]++ == 0) {
          reachable.add(road);
        }
      }
    }
    budget.spend(option.roads.length);
    return adds;
  }

  private List<Option> topWithinCapacity(List<Option> sorted) {
    List<Option> top = new ArrayList<>();
    for (int i = 0; i < sorted.size() && taken.size() + top.size() < problem.k(); i++) {
      int start = sorted.get(i).path[0];
      if (claimed[start] < coverage.spare(start)) {
        claimed[start]++;
        top.add(sorted.get(i));
      }
    }
    top.forEach(option -> claimed[option.path[0]] = 0);
    return top;
  }
}
