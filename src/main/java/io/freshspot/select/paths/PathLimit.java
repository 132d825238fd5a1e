package io.freshspot.select.paths;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.freshspot.city.RoadMap;
import io.freshspot.internal.InputLimits;
import io.freshspot.select.Goal;
import java.util.Arrays;

/**
 * How far a path may go: its roads' costs add up to at most an allowance. A road costs one hop, or
 * else its length in whole nanometres, so that a sum does not depend on its order.
 */
public final class PathLimit {
  /** The cost of a metre. */
  public static final double PER_METER = 1e9;

  private static final int MOST_STOPS_OF_A_WALK = 500;

  /** What a junction takes in a record beside its id. */
  private static final int BYTES_PER_STOP = 20;

  private final RoadMap map;
  private final boolean byLength;
  private final long allowance;
  private final long[] cost;
  private final int mostStops;

  /**
   * @throws IllegalArgumentException if paths go by length and a road has none
   */
  PathLimit(RoadMap map, Goal goal) {
    this.map = map;
    byLength = goal.walks();
    allowance = byLength ? (long) Math.ceil(goal.walkMeters() * PER_METER) : goal.hops();
    cost = new long[byLength ? map.roadCount() : 0];
    Arrays.setAll(cost, this::length);
    mostStops = byLength ? stopsThatFit(goal.k()) : goal.hops() + 1;
  }

  private long length(int road) {
    double meters = map.meters(road);
    if (Double.isNaN(meters)) {
      throw new IllegalArgumentException(
          "walkMeters needs the length of every road, but the one from %s to %s has neither meters nor coordinates"
              .formatted(map.junction(map.from(road)).id(), map.junction(map.to(road)).id()));
    }
    return Math.min(allowance + 1, (long) (meters * PER_METER));
  }

  /** k walks may take as many bytes as {@link Goal#MAX_STOPS} junctions with the longest ids. */
  private int stopsThatFit(int k) {
    int longestId = 0;
    for (int junction = 0; junction < map.junctionCount(); junction++) {
      longestId = Math.max(longestId, map.junction(junction).id().getBytes(UTF_8).length);
    }
    int bytes = Goal.MAX_STOPS * (InputLimits.MAX_ID_BYTES + BYTES_PER_STOP);
    int each = Math.min(longestId, InputLimits.MAX_ID_BYTES) + BYTES_PER_STOP;
    return Math.min(MOST_STOPS_OF_A_WALK, bytes / each / k);
  }

  public boolean isByLength() {
    return byLength;
  }

  /** Whether a path may have a road at all. */
  public boolean moves() {
    return allowance > 0;
  }

  public long allowance() {
    return allowance;
  }

  public long cost(int road) {
    return byLength ? cost[road] : 1;
  }

  /** The most junctions of one path. For walks this only keeps a record within its size. */
  public int mostStops() {
    return mostStops;
  }

  /** The junctions that paths from these distinct ones can reach. */
  public Neighbourhood around(int[] centres) {
    return around(centres, 1, 0);
  }

  /** Those that so many paths in a row can reach, with so many more roads at their outer ends. */
  public Neighbourhood around(int[] centres, int paths, int extraRoads) {
    if (!byLength) {
      return new Neighbourhood(map, centres, paths * (int) allowance + extraRoads);
    }
    if (extraRoads == 0) {
      return new Neighbourhood(map, centres, this, paths * allowance);
    }
    int[] widened = new Neighbourhood(map, centres, 1).junctions();
    Neighbourhood walked = new Neighbourhood(map, widened, this, paths * allowance);
    return walked.widened(extraRoads - 1);
  }
}
