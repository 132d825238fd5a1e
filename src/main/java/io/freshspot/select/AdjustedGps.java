package io.freshspot.select;

import io.freshspot.city.City;
import io.freshspot.city.Junction;
import io.freshspot.city.RoadMap;
import io.freshspot.select.paths.Budget;
import io.freshspot.select.paths.PathSearch;
import io.freshspot.select.paths.Problem;
import io.freshspot.select.paths.Route;
import io.freshspot.select.plan.Coverage;
import io.freshspot.select.plan.Greedy;
import io.freshspot.select.plan.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The paper's Algorithm 3. It runs greedy as if every user could start k paths. A path whose user
 * is taken then passes to the first free user along it, who walks on from there. The junctions left
 * behind are other paths' starts, so nothing is lost, and greedy's 1 − (1 − 1/k)^k carries over.
 *
 * <p>With chances or open asks, the next user along a path may be less likely to walk it, or
 * missing. Then the result is the better of this and plain greedy, and has greedy's guarantee.
 */
final class AdjustedGps {
  private AdjustedGps() {}

  /** A junction that has a road but no eligible user. */
  static Optional<Junction> emptyJunction(City city) {
    RoadMap map = city.map();
    return IntStream.range(0, map.junctionCount())
        .filter(junction -> map.degree(junction) > 0 && city.eligibleCount(junction) == 0)
        .mapToObj(map::junction)
        .findFirst();
  }

  static void requireApplicable(City city) {
    Optional<Junction> empty = emptyJunction(city);
    if (empty.isPresent()) {
      throw new NotApplicableException(
          "adjusted-gps needs an eligible user at every junction, but junction "
              + empty.get().id()
              + " has none; use best or gps");
    }
  }

  /** Takes plain greedy's plan for the same problem. */
  static Plan plan(Plan greedy, Budget budget) {
    Plan adjusted = adjust(greedy.problem(), budget);
    boolean guaranteed = greedy.problem().candidates().areInterchangeable();
    return guaranteed || adjusted.gain() >= greedy.gain() ? adjusted : greedy;
  }

  private static Plan adjust(Problem problem, Budget budget) {
    Goal given = problem.goal();
    Goal goal =
        new Goal(given.k(), given.hops(), problem.k(), Algorithm.GPS, 0, given.walkMeters());
    Problem augmented = new Problem(problem.city(), goal, problem.openAsks());
    Plan plan = new Plan(problem);
    Coverage coverage = plan.coverage();
    List<int[]> surplus = new ArrayList<>();
    for (Route route : Greedy.plan(augmented, budget).routes()) {
      if (coverage.canStart(route.start())) {
        plan.add(new Route(route.junctions(), coverage.nextChance(route.start())));
      } else {
        surplus.add(route.junctions());
      }
    }
    PathSearch search = problem.newSearch(coverage.unsensed(), budget);
    for (int[] path : surplus) {
      for (int i = 1; i < path.length; i++) {
        if (coverage.canStart(path[i])) {
          int[] rest = Arrays.copyOfRange(path, i, path.length);
          plan.add(search.best(new Route(rest, coverage.nextChance(path[i]))).route());
          break;
        }
      }
    }
    return Greedy.fill(plan, budget);
  }
}
