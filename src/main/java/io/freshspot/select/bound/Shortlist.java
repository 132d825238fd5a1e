package io.freshspot.select.bound;

import io.freshspot.select.paths.Neighbourhood;
import io.freshspot.select.paths.Problem;
import io.freshspot.select.plan.Plan;
import java.util.Arrays;

/**
 * The starts that can compete with greedy's choices, and the roads within their reach. On a large
 * map these are few, so the bound and the improvement never look at the rest. The bound allows for
 * the rest as paths worth {@link #cutoff} each.
 */
public final class Shortlist {
  /** So few starts are all kept, which lets an exact search finish. */
  private static final int FEW = 64;

  /** With more starts than this, the cutoff rises towards greedy's last gain. */
  private static final int MANY = 1000;

  private static final int MOST = 20_000;

  /** The share of greedy's last gain that makes a start competitive. */
  private static final double COMPETITIVE = 0.9;

  private final Problem problem;
  private final int[] starts;
  private final long cutoff;
  private final Neighbourhood area;
  private final int[] roads;

  public Shortlist(Plan greedy) {
    problem = greedy.problem();
    long least = leastCeiling(greedy);
    starts = problem.startsAbove(least);
    cutoff = starts.length == problem.starts().length ? 0 : least;
    area = problem.limit().around(starts);
    roads = area.roads();
  }

  private static long leastCeiling(Plan greedy) {
    Problem problem = greedy.problem();
    int all = problem.starts().length;
    long lastGain = greedy.isFull() ? greedy.coverage().loss(greedy.route(greedy.size() - 1)) : 0;
    long least = (long) (COMPETITIVE * lastGain);
    long[] ceilings =
        Arrays.stream(problem.startsAbove(least)).mapToLong(problem::ceiling).sorted().toArray();
    int count = ceilings.length;
    // Where most of the map gets sensed, a cutoff saves little and would loosen the bound.
    if (all <= FEW || (all <= MOST && 2 * count > all)) {
      return 0;
    }
    if (count > MANY) {
      least = Math.max(least, Math.min(lastGain - 1, ceilings[count - 1 - MANY]));
    }
    return count > MOST ? Math.max(least, ceilings[count - 1 - MOST]) : least;
  }

  Problem problem() {
    return problem;
  }

  /** To read only. */
  public int[] starts() {
    return starts;
  }

  /** No path from a start that was left out is worth more. */
  public long cutoff() {
    return cutoff;
  }

  Neighbourhood area() {
    return area;
  }

  /** To read only. */
  int[] roads() {
    return roads;
  }
}
