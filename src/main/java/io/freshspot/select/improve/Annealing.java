package io.freshspot.select.improve;

import io.freshspot.city.RoadMap;
import io.freshspot.select.paths.Budget;
import io.freshspot.select.paths.Problem;
import io.freshspot.select.paths.Route;
import io.freshspot.select.plan.Coverage;
import io.freshspot.select.plan.Plan;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Improves a set of paths by seeded simulated annealing. A move swaps one path either for a variant
 * of itself or for one of the paths that the upper bound's prices favour. A new path goes to the
 * free user with the best chance at its start.
 */
final class Annealing {
  /** Temperatures, as shares of the worth of a typical road. */
  private static final double HOT = 0.9;

  private static final double COLD = 0.12;
  private static final int STAGES = 32;

  /** The share of moves that try one of the favourite paths. */
  private static final double JUMP = 0.45;

  /** How much randomness has a say in growing a path, as a share of the worth of a typical road. */
  private static final double NOISE = 0.8;

  /** A jump that displaces no neighbour replaces the weakest of so many random paths. */
  private static final int TOURNAMENT = 4;

  /** Where users of different chances start together, the share of moves that swap their paths. */
  private static final double EXCHANGE = 0.2;

  /** What a move costs besides the roads that it looks at. */
  private static final int MOVE_STEPS = 30;

  /** Quantiles of the exponential distribution, which save a logarithm in every move. */
  static final double[] EXPONENTIAL = new double[1024];

  static {
    Arrays.setAll(EXPONENTIAL, i -> -StrictMath.log((i + 0.5) / EXPONENTIAL.length));
  }

  private final RoadMap map;
  private final SplittableRandom random = new SplittableRandom(1);
  private final List<Route> favourites;
  private final Coverage coverage;
  private final Route[] routes;
  private final int[] draft;

  /** Null where paths go by hops. */
  private final @Nullable WalkVariation walks;

  /** What each path added when it was last looked at. */
  private final long[] strength;

  /** For a visited junction, the path that came there last. */
  private final int[] visitor;

  private final double typicalWorth;
  private Route[] best;
  private long bestGain;

  Annealing(Plan start, List<Route> favourites) {
    this.favourites = favourites;
    Problem problem = start.problem();
    map = problem.map();
    coverage = new Coverage(problem);
    draft = new int[problem.limit().mostStops()];
    walks = problem.limit().isByLength() ? new WalkVariation(problem, coverage, random) : null;
    long capacity =
        Arrays.stream(problem.starts())
            .limit(problem.k())
            .mapToLong(problem.candidates()::capacity)
            .sum();
    routes = new Route[(int) Math.min(problem.k(), capacity)];
    strength = new long[routes.length];
    visitor = new int[map.junctionCount()];
    int links = 1;
    for (int slot = 0; slot < routes.length; slot++) {
      routes[slot] = slot < start.size() ? start.route(slot) : Route.NONE;
      strength[slot] = coverage.add(routes[slot]);
      for (int junction : routes[slot].junctions()) {
        visitor[junction] = slot;
        links += map.degree(junction);
      }
    }
    best = routes.clone();
    bestGain = coverage.gain();
    typicalWorth = (double) bestGain / links;
  }

  long gain() {
    return bestGain;
  }

  /** The best paths seen so far. */
  List<Route> routes() {
    return Arrays.stream(best).filter(route -> !route.isEmpty()).toList();
  }

  /** Heats up and cools down once within the budget, unless the gain becomes enough before. */
  void run(Budget allowed, long enough) {
    long stageSteps = allowed.left() / STAGES;
    for (int stage = 0; stage < STAGES; stage++) {
      double temperature = typicalWorth * HOT * StrictMath.pow(COLD / HOT, stage / (STAGES - 1.0));
      Budget budget = allowed.next(stageSteps);
      while (!budget.exhausted() && bestGain < enough) {
        long tolerance = (long) (temperature * EXPONENTIAL[below(EXPONENTIAL.length)]);
        int slot = below(routes.length);
        if (!routes[slot].isEmpty() && random.nextDouble() > JUMP) {
          if (coverage.sharesStartWithOtherChance(routes[slot]) && random.nextDouble() < EXCHANGE) {
            exchange(slot, tolerance);
          } else if (walks != null) {
            long least = coverage.gain() - tolerance;
            settle(slot, walks.replace(routes[slot], NOISE * typicalWorth, budget), least);
          } else {
            vary(slot, tolerance);
          }
        } else if (!favourites.isEmpty()) {
          jump(favourites.get(below(favourites.size())).junctions(), tolerance);
        }
        budget.spend(MOVE_STEPS + coverage.takeSteps());
      }
    }
  }

  private void jump(int[] favourite, long tolerance) {
    int slot = below(routes.length);
    for (int i = 1; i < TOURNAMENT; i++) {
      int other = below(routes.length);
      slot = strength[other] < strength[slot] ? other : slot;
    }
    int near = coverage.canStart(favourite[0]) ? favourite[below(favourite.length)] : favourite[0];
    near = coverage.isVisited(near) ? near : neighbour(near);
    slot = coverage.isVisited(near) ? visitor[near] : slot;
    boolean sameStart = !routes[slot].isEmpty() && routes[slot].start() == favourite[0];
    if (sameStart || coverage.canStart(favourite[0])) {
      long least = coverage.gain() - tolerance;
      strength[slot] = coverage.remove(routes[slot]);
      Route route = new Route(favourite, coverage.nextChance(favourite[0]));
      coverage.add(route);
      settle(slot, route, least);
    }
  }

  /** Keeps a stretch of the path and grows the rest anew. */
  private void vary(int slot, long tolerance) {
    Route old = routes[slot];
    int length = draftStretch(old.junctions());
    double chance =
        Math.max(coverage.nextChance(draft[0]), draft[0] == old.start() ? old.chance() : 0);
    long least = coverage.gain() - tolerance;
    // Visiting before leaving spares the work for the junctions that stay.
    for (int i = 0; i < length; i++) {
      coverage.visit(draft[i], chance, i == 0);
    }
    coverage.remove(old);
    settle(slot, grow(length, chance), least);
  }

  /** Lets two users at one junction swap their paths. */
  private void exchange(int slot, long tolerance) {
    Route mine = routes[slot];
    int other = below(routes.length);
    while (routes[other].isEmpty()
        || routes[other].start() != mine.start()
        || routes[other].chance() == mine.chance()) {
      other = (other + 1) % routes.length;
    }
    Route theirs = routes[other];
    long least = coverage.gain() - tolerance;
    replace(slot, new Route(mine.junctions(), theirs.chance()));
    replace(other, new Route(theirs.junctions(), mine.chance()));
    if (coverage.gain() < least) {
      replace(slot, mine);
      replace(other, theirs);
    }
    rememberIfBest();
  }

  private void replace(int slot, Route route) {
    coverage.add(route);
    coverage.remove(routes[slot]);
    routes[slot] = route;
  }

  /** Drafts a stretch in either direction, perhaps entered from the side. Returns its length. */
  private int draftStretch(int[] old) {
    int from = below(old.length);
    int length = 0;
    int sidestep = neighbour(old[from]);
    if ((draft.length == 1 || random.nextBoolean()) && coverage.canStart(sidestep)) {
      draft[length++] = sidestep;
    } else if (!coverage.canStart(old[from])) {
      from = 0;
    }
    int direction = from == 0 || (from < old.length - 1 && random.nextBoolean()) ? 1 : -1;
    boolean sameStart = length == 0 && from == 0;
    int wanted = sameStart ? 1 + below(Math.max(1, draft.length - 1)) : draft.length;
    for (int i = from;
        i >= 0 && i < old.length && length < wanted && !drafted(old[i], length);
        i += direction) {
      draft[length++] = old[i];
    }
    return length;
  }

  /** Completes the draft, leaning towards junctions that add much. */
  private Route grow(int drafted, double chance) {
    int length = drafted;
    while (length < draft.length) {
      int here = draft[length - 1];
      int next = RoadMap.NONE;
      double most = -1;
      for (int link = map.firstLink(here); link < map.firstLink(here + 1); link++) {
        int end = map.linkEnd(link);
        if (!drafted(end, length)) {
          double appeal =
              coverage.gainAt(end, chance)
                  + NOISE * typicalWorth * EXPONENTIAL[below(EXPONENTIAL.length)];
          next = appeal > most ? end : next;
          most = Math.max(most, appeal);
        }
      }
      if (next == RoadMap.NONE) {
        break;
      }
      coverage.visit(next, chance, false);
      draft[length++] = next;
    }
    return new Route(Arrays.copyOf(draft, length), chance);
  }

  /** Keeps the path that has just taken a slot's place, or goes back if too much was lost. */
  private void settle(int slot, Route route, long least) {
    if (coverage.gain() < least) {
      coverage.add(routes[slot]);
      coverage.remove(route);
      return;
    }
    routes[slot] = route;
    for (int junction : route.junctions()) {
      visitor[junction] = slot;
    }
    rememberIfBest();
  }

  private void rememberIfBest() {
    if (coverage.gain() > bestGain) {
      bestGain = coverage.gain();
      best = routes.clone();
    }
  }

  private boolean drafted(int junction, int length) {
    for (int i = 0; i < length; i++) {
      if (draft[i] == junction) {
        return true;
      }
    }
    return false;
  }

  private int neighbour(int junction) {
    return map.linkEnd(map.firstLink(junction) + below(map.degree(junction)));
  }

  /** A random number below the limit, without the division that {@code nextInt} takes. */
  private int below(int limit) {
    return (int) (((random.nextLong() >>> 32) * limit) >>> 32);
  }
}
