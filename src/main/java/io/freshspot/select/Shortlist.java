package io.freshspot.select;

import java.util.Arrays;

/**
 * The starts that can compete with greedy's choices, and the roads within their reach. On a large
 * map these are few, so the bound and the improvement never look at the rest. The bound allows for
 * the rest as paths worth {@link #cutoff} each.
 */
final class Shortlist {
  /** So few starts are all kept, which lets an exact search finish. */
  private static final int FEW = 64;

  /** Beyond so many, only those that reach all of greedy's last gain are kept. */
  private static final int MANY = 1000;

  private static final int MOST = 20_000;

  /** The share of greedy's last gain that makes a start competitive. */
  private static final double COMPETITIVE = 0.9;

  private final Problem problem;
  private final int[] starts;
  private final long cutoff;
  private final Area area;
  private final int[] roads;

  Shortlist(Plan greedy) {
    problem = greedy.problem();
    long lastGain =
        greedy.isFull() && problem.starts().length > FEW
            ? greedy.coverage().loss(greedy.path(greedy.size() - 1))
            : 0;
    long least = (long) (COMPETITIVE * lastGain);
    long[] ceilings =
        Arrays.stream(problem.startsAbove(least))
            .mapToLong(problem.lookahead()::from)
            .sorted()
            .toArray();
    if (ceilings.length > MANY) {
      least = Math.min(lastGain - 1, ceilings[ceilings.length - 1 - MANY]);
    }
    if (ceilings.length > MOST) {
      least = Math.max(least, ceilings[ceilings.length - 1 - MOST]);
    }
    least = Math.max(0, least);
    starts = problem.startsAbove(least);
    cutoff = starts.length == problem.starts().length ? 0 : least;
    area = new Area(problem.map(), starts, problem.hops());
    roads = area.roads();
  }

  Problem problem() {
    return problem;
  }

  /** To read only. */
  int[] starts() {
    return starts;
  }

  /** No path from a start that was left out is worth more. */
  long cutoff() {
    return cutoff;
  }

  Area area() {
    return area;
  }

  /** To read only. */
  int[] roads() {
    return roads;
  }
}
