package io.freshspot.select.plan;

import io.freshspot.city.RoadMap;
import io.freshspot.select.paths.Candidates;
import io.freshspot.select.paths.ChanceDiscount;
import io.freshspot.select.paths.Problem;
import io.freshspot.select.paths.Route;

/**
 * What a changing set of routes senses. A road counts at the best chance among the routes that
 * visit either of its ends.
 */
public final class Coverage {
  private final RoadMap map;
  private final Candidates candidates;
  private final ChanceDiscount discount;
  private final long[] worth;
  private final long[] unsensed;
  private final ChancesByJunction visits;
  private final ChancesByJunction started;
  private long gain;
  private long steps;

  public Coverage(Problem problem) {
    map = problem.map();
    candidates = problem.candidates();
    discount = problem.discount();
    worth = problem.worth();
    unsensed = worth.clone();
    visits = noChances(problem);
    started = noChances(problem);
  }

  private static ChancesByJunction noChances(Problem problem) {
    int junctions = problem.map().junctionCount();
    return problem.candidates().areInterchangeable()
        ? new CertainCounts(junctions)
        : new ChanceLists(junctions);
  }

  public long gain() {
    return gain;
  }

  /** What sensing each road at chance 1 would still add. A live view, to read only. */
  public long[] unsensed() {
    return unsensed;
  }

  /** Whether one more route may start at a junction. */
  public boolean canStart(int junction) {
    int count = started.count(junction);
    return count == 0 ? candidates.bestChance(junction) > 0 : count < candidates.capacity(junction);
  }

  /** How many more routes with this chance may start at a junction. */
  public int spare(int junction, double chance) {
    return candidates.capacity(junction, chance) - started.count(junction, chance);
  }

  /** The best chance that one more route from a junction can have, or 0 if none may start there. */
  public double nextChance(int junction) {
    if (!canStart(junction)) {
      return 0;
    }
    if (started.count(junction) == 0 || candidates.areInterchangeable()) {
      return candidates.bestChance(junction);
    }
    for (double chance : candidates.chances(junction)) {
      if (spare(junction, chance) > 0) {
        return chance;
      }
    }
    return 0;
  }

  /** Whether a route with another chance starts where this one, which was added, does. */
  public boolean sharesStartWithOtherChance(Route route) {
    return started.count(route.start()) > started.count(route.start(), route.chance());
  }

  public boolean isVisited(int junction) {
    return visits.best(junction) > 0;
  }

  /** The work done since the last call. */
  public long takeSteps() {
    long taken = steps + visits.takeSteps() + started.takeSteps();
    steps = 0;
    return taken;
  }

  /** What visiting a junction would add. */
  public long gainAt(int junction, double chance) {
    long sum = 0;
    for (int link = map.firstLink(junction); link < map.firstLink(junction + 1); link++) {
      int road = map.linkRoad(link);
      sum += discount.apply(unsensed[road], road, chance);
    }
    steps += map.degree(junction);
    return sum;
  }

  /** Adds a route, which may be empty, and returns what it adds. */
  public long add(Route route) {
    long before = gain;
    int[] path = route.junctions();
    for (int i = 0; i < path.length; i++) {
      visit(path[i], route.chance(), i == 0);
    }
    return gain - before;
  }

  /** Adds one junction of a route. */
  public void visit(int junction, double chance, boolean asStart) {
    if (asStart) {
      started.add(junction, chance);
    }
    if (chance > visits.best(junction)) {
      long added = 0;
      for (int link = map.firstLink(junction); link < map.firstLink(junction + 1); link++) {
        int road = map.linkRoad(link);
        long part = discount.apply(unsensed[road], road, chance);
        added += part;
        unsensed[road] -= part;
      }
      gain += added;
      steps += map.degree(junction);
    }
    visits.add(junction, chance);
  }

  /** Removes a route that was added, and returns what is lost. */
  public long remove(Route route) {
    long lost = 0;
    for (int junction : route.junctions()) {
      visits.remove(junction, route.chance());
      if (visits.best(junction) < route.chance()) {
        lost += candidates.areInterchangeable() ? release(junction) : lower(junction);
        steps += map.degree(junction);
      }
    }
    if (!route.isEmpty()) {
      started.remove(route.start(), route.chance());
    }
    gain -= lost;
    return lost;
  }

  /** Brings a junction's roads down to the chances that remain, and returns what is lost. */
  private long lower(int junction) {
    double here = visits.best(junction);
    long lost = 0;
    for (int link = map.firstLink(junction); link < map.firstLink(junction + 1); link++) {
      int road = map.linkRoad(link);
      double chance = Math.max(here, visits.best(map.linkEnd(link)));
      long left = Math.min(worth[road], discount.shortfall(road, chance));
      lost += left - unsensed[road];
      unsensed[road] = left;
    }
    return lost;
  }

  /** A quicker {@link #lower} for when every chance is 1. */
  private long release(int junction) {
    long lost = 0;
    for (int link = map.firstLink(junction); link < map.firstLink(junction + 1); link++) {
      // A branch here is too random to predict.
      long freed = worth[map.linkRoad(link)] & visits.maskIfEmpty(map.linkEnd(link));
      unsensed[map.linkRoad(link)] = freed;
      lost += freed;
    }
    return lost;
  }

  /** What only this route adds. */
  public long loss(Route route) {
    remove(route);
    return add(route);
  }
}
