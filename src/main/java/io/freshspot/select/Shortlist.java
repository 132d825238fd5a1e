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

  private static final int MOST = 20_000;

  /** The share of greedy's last gain that a start must be able to reach. */
  private static final double COMPETITIVE = 0.9;

  private final Problem problem;
  private final int[] starts;
  private final long cutoff;
  private final Area area;
  private final int[] roads;

  Shortlist(Plan greedy) {
    problem = greedy.problem();
    Lookahead lookahead = problem.lookahead();
    long least = 0;
    if (greedy.isFull() && problem.starts().length > FEW) {
      least = (long) (COMPETITIVE * greedy.coverage().loss(greedy.path(greedy.size() - 1)));
    }
    int[] kept = problem.startsAbove(least);
    if (kept.length > MOST) {
      long[] ceilings = Arrays.stream(kept).mapToLong(lookahead::from).sorted().toArray();
      least = ceilings[kept.length - 1 - MOST];
      kept = problem.startsAbove(least);
    }
    starts = kept;
    cutoff = kept.length == problem.starts().length ? 0 : least;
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
