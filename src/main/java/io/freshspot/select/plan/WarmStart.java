package io.freshspot.select.plan;

import io.freshspot.city.City;
import io.freshspot.city.RoadMap;
import io.freshspot.select.Hotspot;
import io.freshspot.select.paths.PathSearch;
import io.freshspot.select.paths.Problem;
import io.freshspot.select.paths.Route;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;

/** Carries the last selection over to today's city, changing no more than it must. */
public final class WarmStart {
  private WarmStart() {}

  /** Whether a hotspot is still present and eligible, and has a chance above 0. */
  public static boolean canKeep(City city, Hotspot hotspot) {
    return city.isEligible(hotspot.user()) && city.chanceOf(hotspot.user()) > 0;
  }

  /** Keeps those whom it can, in their order, and fills up greedily. */
  public static Plan plan(Problem problem, List<Hotspot> previous, Effort effort) {
    City city = problem.city();
    Plan plan = new Plan(problem);
    for (Hotspot hotspot : previous) {
      if (canKeep(city, hotspot) && plan.isFree(hotspot.user())) {
        plan.add(
            hotspot.user(), new Route(restOfPath(problem, hotspot), city.chanceOf(hotspot.user())));
      }
    }
    PathSearch search = new PathSearch(problem, plan.coverage().unsensed(), effort.upkeep());
    for (int i = 0; i < plan.size(); i++) {
      if (plan.route(i).junctions().length <= problem.hops()) {
        String user = plan.user(i);
        Route rest = plan.route(i);
        plan.remove(i);
        plan.insert(i, user, search.best(rest).route());
      }
    }
    Ranking.trim(plan, effort.upkeep());
    return Greedy.fill(plan, effort.upkeep());
  }

  /** From where she stands now, as far as the roads are still open. */
  private static int[] restOfPath(Problem problem, Hotspot hotspot) {
    RoadMap map = problem.map();
    int here = problem.city().junctionOf(hotspot.user());
    int[] old = hotspot.path().stream().mapToInt(stop -> map.find(stop.id())).toArray();
    IntArrayList rest = IntArrayList.of(here);
    int walked = IntArrayList.wrap(old).indexOf(here);
    for (int i = walked + 1; walked >= 0 && i < old.length && rest.size() <= problem.hops(); i++) {
      if (map.roadBetween(old[i - 1], old[i]) == RoadMap.NONE || rest.contains(old[i])) {
        break;
      }
      rest.add(old[i]);
    }
    return rest.toIntArray();
  }
}
