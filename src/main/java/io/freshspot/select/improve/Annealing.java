package io.freshspot.select.improve;

import io.freshspot.city.RoadMap;
import io.freshspot.select.paths.Budget;
import io.freshspot.select.paths.Problem;
import io.freshspot.select.plan.Coverage;
import io.freshspot.select.plan.Plan;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Improves a set of paths by seeded simulated annealing. A move swaps one path either for a variant
 * of itself or for one of the paths that the upper bound's prices favour.
 */
final class Annealing {
  private static final int[] NO_PATH = {};

  /** Temperatures, as shares of the worth of a typical road. */
  private static final double HOT = 0.9;

  private static final double COLD = 0.12;
  private static final int STAGES = 32;

  /** The share of moves that try one of the favourite paths. */
  private static final double JUMP = 0.45;

  /** How much chance has a say in growing a path, as a share of the worth of a typical road. */
  private static final double NOISE = 0.8;

  /** A jump that displaces no neighbour replaces the weakest of so many random paths. */
  private static final int TOURNAMENT = 4;

  /** What a move costs besides the roads that it looks at. */
  private static final int MOVE_STEPS = 30;

  /** Quantiles of the exponential distribution, which save a logarithm in every move. */
  private static final double[] EXPONENTIAL = new double[1024];

  static {
    Arrays.setAll(EXPONENTIAL, i -> -StrictMath.log((i + 0.5) / EXPONENTIAL.length));
  }

  private final RoadMap map;
  private final SplittableRandom random = new SplittableRandom(1);
  private final List<int[]> favourites;
  private final Coverage coverage;
  private final int[][] paths;
  private final int[] draft;

  /** What each path added when it was last looked at. */
  private final long[] strength;

  /** For a visited junction, the path that came there last. */
  private final int[] visitor;

  private final double typicalWorth;
  private int[][] best;
  private long bestGain;

  Annealing(Plan start, List<int[]> favourites) {
    this.favourites = favourites;
    Problem problem = start.problem();
    map = problem.map();
    coverage = new Coverage(problem);
    draft = new int[problem.hops() + 1];
    long capacity =
        Arrays.stream(problem.starts()).limit(problem.k()).mapToLong(problem::capacity).sum();
    paths = new int[(int) Math.min(problem.k(), capacity)][];
    strength = new long[paths.length];
    visitor = new int[map.junctionCount()];
    int links = 1;
    for (int slot = 0; slot < paths.length; slot++) {
      paths[slot] = slot < start.size() ? start.path(slot) : NO_PATH;
      strength[slot] = coverage.add(paths[slot]);
      for (int junction : paths[slot]) {
        visitor[junction] = slot;
        links += map.degree(junction);
      }
    }
    best = paths.clone();
    bestGain = coverage.gain();
    typicalWorth = (double) bestGain / links;
  }

  long gain() {
    return bestGain;
  }

  /** The best paths seen so far. */
  List<int[]> paths() {
    return Arrays.stream(best).filter(path -> path.length > 0).toList();
  }

  /** Heats up and cools down once within the budget, unless the gain becomes enough before. */
  void run(Budget allowed, long enough) {
    long stageSteps = allowed.left() / STAGES;
    for (int stage = 0; stage < STAGES; stage++) {
      double temperature = typicalWorth * HOT * StrictMath.pow(COLD / HOT, stage / (STAGES - 1.0));
      Budget budget = allowed.next(stageSteps);
      while (!budget.exhausted() && bestGain < enough) {
        long tolerance = (long) (temperature * EXPONENTIAL[below(EXPONENTIAL.length)]);
        int slot = below(paths.length);
        if (paths[slot].length > 0 && random.nextDouble() > JUMP) {
          vary(slot, tolerance);
        } else if (!favourites.isEmpty()) {
          jump(favourites.get(below(favourites.size())), tolerance);
        }
        budget.spend(MOVE_STEPS + coverage.takeSteps());
      }
    }
  }

  private void jump(int[] favourite, long tolerance) {
    int slot = below(paths.length);
    for (int i = 1; i < TOURNAMENT; i++) {
      int other = below(paths.length);
      slot = strength[other] < strength[slot] ? other : slot;
    }
    int near = coverage.canStart(favourite[0]) ? favourite[below(favourite.length)] : favourite[0];
    near = coverage.isVisited(near) ? near : neighbour(near);
    slot = coverage.isVisited(near) ? visitor[near] : slot;
    boolean sameStart = paths[slot].length > 0 && paths[slot][0] == favourite[0];
    if (sameStart || coverage.canStart(favourite[0])) {
      long least = coverage.gain() - tolerance;
      strength[slot] = coverage.remove(paths[slot]);
      coverage.add(favourite);
      settle(slot, favourite, least);
    }
  }

  /** Keeps a stretch of the path and grows the rest anew. */
  private void vary(int slot, long tolerance) {
    int[] old = paths[slot];
    int length = draftStretch(old);
    long least = coverage.gain() - tolerance;
    // Visiting before leaving spares the work for the junctions that stay.
    for (int i = 0; i < length; i++) {
      coverage.visit(draft[i], i == 0);
    }
    coverage.remove(old);
    settle(slot, grow(length), least);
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
  private int[] grow(int drafted) {
    int length = drafted;
    while (length < draft.length) {
      int here = draft[length - 1];
      int next = RoadMap.NONE;
      double most = -1;
      for (int link = map.firstLink(here); link < map.firstLink(here + 1); link++) {
        int end = map.linkEnd(link);
        if (!drafted(end, length)) {
          double appeal =
              coverage.gainAt(end) + NOISE * typicalWorth * EXPONENTIAL[below(EXPONENTIAL.length)];
          next = appeal > most ? end : next;
          most = Math.max(most, appeal);
        }
      }
      if (next == RoadMap.NONE) {
        break;
      }
      coverage.visit(next, false);
      draft[length++] = next;
    }
    return Arrays.copyOf(draft, length);
  }

  /** Keeps the path that has just taken a slot's place, or goes back if too much was lost. */
  private void settle(int slot, int[] path, long least) {
    if (coverage.gain() < least) {
      coverage.add(paths[slot]);
      coverage.remove(path);
      return;
    }
    paths[slot] = path;
    for (int junction : path) {
      visitor[junction] = slot;
    }
    if (coverage.gain() > bestGain) {
      bestGain = coverage.gain();
      best = paths.clone();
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
