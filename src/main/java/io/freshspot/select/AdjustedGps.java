package io.freshspot.select;

import io.freshspot.city.City;
import io.freshspot.city.Junction;
import io.freshspot.city.RoadMap;
import io.freshspot.select.paths.Budget;
import io.freshspot.select.paths.PathSearch;
import io.freshspot.select.paths.Problem;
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

  static Plan plan(Problem problem, Budget budget) {
    Goal augmented = new Goal(problem.k(), problem.hops(), problem.k(), Algorithm.GPS, 0);
    Plan plan = new Plan(problem);
    List<int[]> surplus = new ArrayList<>();
    for (int[] path : Greedy.plan(new Problem(problem.city(), augmented), budget).paths()) {
      if (plan.coverage().canStart(path[0])) {
        plan.add(path);
      } else {
        surplus.add(path);
      }
    }
    PathSearch search = new PathSearch(problem, plan.coverage().unsensed(), budget);
    for (int[] path : surplus) {
      for (int i = 1; i < path.length; i++) {
        if (plan.coverage().canStart(path[i])) {
          plan.add(search.best(Arrays.copyOfRange(path, i, path.length)).junctions());
          break;
        }
      }
    }
    return Greedy.fill(plan, budget);
  }
}
