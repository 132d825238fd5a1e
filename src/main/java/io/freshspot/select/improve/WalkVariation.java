package io.freshspot.select.improve;

import io.freshspot.city.RoadMap;
import io.freshspot.select.paths.Budget;
import io.freshspot.select.paths.PathLimit;
import io.freshspot.select.paths.Problem;
import io.freshspot.select.paths.Route;
import io.freshspot.select.plan.Coverage;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Annealing's random variants of a walk. A long walk is seldom bettered by growing its end anew, so
 * most variants leave it somewhere, or come from another user's junction, and rejoin it in either
 * direction. What is then too long is cut off, and length to spare is used up.
 */
final class WalkVariation {
  /** The shares of the variants that regrow the end, and that come from another start. */
  private static final double NEW_END = 0.25;

  private static final double NEW_START = 0.15;

  /** The most roads of a way back to the walk. */
  private static final int MOST_ASIDE = 7;

  private static final int TRIES = 6;

  private final RoadMap map;
  private final PathLimit limit;
  private final Coverage coverage;
  private final SplittableRandom random;
  private final int[] draft;
  private final boolean[] drafted;

  /** By junction: 1 + its index in the old walk, or 0. */
  private final int[] inOld;

  private final int[] aside = new int[MOST_ASIDE + 1];
  private int length;
  private long left;
  private long steps;

  WalkVariation(Problem problem, Coverage coverage, SplittableRandom random) {
    this.coverage = coverage;
    this.random = random;
    map = problem.map();
    limit = problem.limit();
    draft = new int[limit.mostStops()];
    drafted = new boolean[map.junctionCount()];
    inOld = new int[map.junctionCount()];
  }

  /**
   * Puts a variant in the old walk's place in the coverage, and returns it.
   *
   * @param noise how much randomness has a say in growing it, as an amount of worth
   */
  Route replace(Route route, double noise, Budget budget) {
    int[] old = route.junctions();
    for (int i = 0; i < old.length; i++) {
      inOld[old[i]] = i + 1;
    }
    double kind = random.nextDouble();
    boolean varied =
        kind < NEW_START ? startElsewhere(old) : kind > NEW_START + NEW_END && detour(old);
    if (!varied) {
      draftStart(old, 1 + random.nextInt(old.length));
    }
    for (int junction : old) {
      inOld[junction] = 0;
    }
    double chance =
        Math.max(coverage.nextChance(draft[0]), draft[0] == old[0] ? route.chance() : 0);
    // Visiting before leaving spares the work for the junctions that stay.
    for (int i = 0; i < length; i++) {
      coverage.visit(draft[i], chance, i == 0);
    }
    coverage.remove(route);
    grow(chance, noise);
    budget.spend(steps + 3L * (old.length + length));
    steps = 0;
    return new Route(Arrays.copyOf(draft, length), chance);
  }

  private void draftStart(int[] old, int stops) {
    restart(old[0]);
    follow(old, 1, stops, 1);
  }

  private void restart(int start) {
    while (length > 0) {
      drafted[draft[--length]] = false;
    }
    left = limit.allowance();
    append(start, 0);
  }

  /** Leaves the walk at random and rejoins it further on. Going back along it then untangles it. */
  private boolean detour(int[] old) {
    for (int attempt = 0; attempt < TRIES; attempt++) {
      int from = random.nextInt(old.length);
      int roads = wander(old[from], from + 1 < old.length ? old[from + 1] : RoadMap.NONE, false);
      int to = inOld[aside[roads]] - 1;
      if (roads > 0 && to >= 0) {
        int first = Math.min(from, to);
        int last = Math.max(from, to);
        draftStart(old, first + 1);
        boolean whole =
            from < to ? follow(aside, 1, roads + 1, 1) : follow(aside, roads - 1, -1, -1);
        if (whole && random.nextInt(4) > 0) {
          follow(old, last + 1, old.length, 1);
        } else if (whole) {
          follow(old, last - 1, first, -1);
        }
        return true;
      }
    }
    return false;
  }

  /** Starts with a free user on or near the walk, and follows it from there in either direction. */
  private boolean startElsewhere(int[] old) {
    for (int attempt = 0; attempt < TRIES; attempt++) {
      int at = random.nextInt(old.length);
      int roads = wander(old[at], RoadMap.NONE, true);
      if (coverage.canStart(aside[roads]) && (roads == 0 || inOld[aside[roads]] == 0)) {
        restart(aside[roads]);
        int direction = random.nextInt(old.length) >= at ? 1 : -1;
        if (follow(aside, roads - 1, -1, -1)) {
          follow(old, at + direction, direction > 0 ? old.length : -1, direction);
        }
        return true;
      }
    }
    return false;
  }

  /**
   * Takes random roads from a junction of the old walk until it meets that again, or if asked a
   * free user. Returns how many, and leaves the junctions in {@link #aside}.
   */
  private int wander(int from, int notFirst, boolean toUser) {
    aside[0] = from;
    int roads = 0;
    while (roads < MOST_ASIDE && !(toUser && coverage.canStart(aside[roads]))) {
      int here = aside[roads];
      int degree = map.degree(here);
      int offset = random.nextInt(degree);
      int next = RoadMap.NONE;
      for (int i = 0; i < degree && next == RoadMap.NONE; i++) {
        int end = map.linkEnd(map.firstLink(here) + (offset + i) % degree);
        next = isAside(end, roads) || (roads == 0 && end == notFirst) ? next : end;
        steps += 3;
      }
      if (next == RoadMap.NONE) {
        break;
      }
      aside[++roads] = next;
      if (inOld[next] > 0) {
        break;
      }
    }
    return roads;
  }

  private boolean isAside(int junction, int roads) {
    for (int i = 0; i <= roads; i++) {
      if (aside[i] == junction) {
        return true;
      }
    }
    return false;
  }

  /** Appends junctions from one index up to another, and tells whether all of them fitted. */
  private boolean follow(int[] junctions, int from, int until, int direction) {
    for (int i = from; i != until; i += direction) {
      long cost = limit.cost(map.roadBetween(draft[length - 1], junctions[i]));
      if (cost > left || length == draft.length || drafted[junctions[i]]) {
        return false;
      }
      append(junctions[i], cost);
    }
    return true;
  }

  private void append(int junction, long cost) {
    draft[length++] = junction;
    drafted[junction] = true;
    left -= cost;
  }

  /** Completes the draft, leaning towards junctions that add much for their distance. */
  private void grow(double chance, double noise) {
    while (length < draft.length) {
      int here = draft[length - 1];
      int next = RoadMap.NONE;
      double most = -1;
      for (int link = map.firstLink(here); link < map.firstLink(here + 1); link++) {
        long cost = limit.cost(map.linkRoad(link));
        if (!drafted[map.linkEnd(link)] && cost <= left) {
          double luck = Annealing.EXPONENTIAL[random.nextInt(Annealing.EXPONENTIAL.length)];
          double appeal =
              (coverage.gainAt(map.linkEnd(link), chance) + noise * luck)
                  / Math.sqrt(cost + PathLimit.PER_METER);
          next = appeal > most ? link : next;
          most = Math.max(most, appeal);
        }
      }
      steps += 2L * map.degree(here);
      if (next == RoadMap.NONE) {
        return;
      }
      coverage.visit(map.linkEnd(next), chance, false);
      append(map.linkEnd(next), limit.cost(map.linkRoad(next)));
    }
  }
}
