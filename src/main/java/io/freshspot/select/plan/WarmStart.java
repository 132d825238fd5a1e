package io.freshspot.select.plan;

import io.freshspot.city.City;
import io.freshspot.city.RoadMap;
import io.freshspot.select.Hotspot;
import io.freshspot.select.paths.PathLimit;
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
    IntArrayList unfinished = new IntArrayList();
    for (Hotspot hotspot : previous) {
      if (canKeep(city, hotspot) && plan.isFree(hotspot.user())) {
        int[] rest = restOfPath(problem, hotspot);
        if (mayGoOn(problem, hotspot, rest)) {
          unfinished.add(plan.size());
        }
        plan.add(hotspot.user(), new Route(rest, city.chanceOf(hotspot.user())));
      }
    }
    PathSearch search = problem.newSearch(plan.coverage().unsensed(), effort.upkeep());
    for (int i : unfinished.toIntArray()) {
      String user = plan.user(i);
      Route rest = plan.route(i);
      plan.remove(i);
      plan.insert(i, user, search.best(rest).route());
    }
    Ranking.trim(plan, effort.upkeep());
    return Greedy.fill(plan, effort.upkeep());
  }

  /** A walk may end short of its length, so it is extended only if it has changed. */
  private static boolean mayGoOn(Problem problem, Hotspot hotspot, int[] rest) {
    if (!problem.limit().isByLength()) {
      return rest.length < problem.limit().mostStops();
    }
    RoadMap map = problem.map();
    return map.degree(rest[0]) > 0
        && (rest.length != hotspot.path().size()
            || map.find(hotspot.path().get(0).id()) != rest[0]);
  }

  /** From where she stands now, as far as the roads are still open. */
  private static int[] restOfPath(Problem problem, Hotspot hotspot) {
    RoadMap map = problem.map();
    int here = problem.city().junctionOf(hotspot.user());
    int[] old = hotspot.path().stream().mapToInt(stop -> map.find(stop.id())).toArray();
    IntArrayList rest = IntArrayList.of(here);
    int walked = IntArrayList.wrap(old).indexOf(here);
    PathLimit limit = problem.limit();
    long left = limit.allowance();
    for (int i = walked + 1;
        walked >= 0 && i < old.length && rest.size() < limit.mostStops();
        i++) {
      int road = map.roadBetween(old[i - 1], old[i]);
      if (road == RoadMap.NONE || limit.cost(road) > left || rest.contains(old[i])) {
        break;
      }
      left -= limit.cost(road);
      rest.add(old[i]);
    }
    return rest.toIntArray();
  }
}
