package io.freshspot.select;

import io.freshspot.internal.NumberText;

/**
 * What to select.
 *
 * @param k the most hotspots
 * @param hops how many roads each hotspot walks
 * @param augment the most paths that one user starts
 * @param stickiness the share of a cold run's gain that may be given up to keep the last hotspots
 * @param walkMeters the greatest length of a path, in place of {@code hops}; with 0 those count
 */
public record Goal(
    int k, int hops, int augment, Algorithm algorithm, double stickiness, double walkMeters) {
  public static final int MAX_K = 1000;
  public static final int MAX_HOPS = 8;
  public static final int MAX_AUGMENT = MAX_K;

  /** The limit on k × (hops + 1), the junctions that one selection names. */
  public static final int MAX_STOPS = 1500;

  public static final int MAX_WALK_METERS = 5000;

  /** The limit on k × walkMeters. */
  public static final int MAX_TOTAL_WALK_METERS = 400_000;

  public static final double DEFAULT_STICKINESS = 0.02;

  /** Refuses a value past its limit with an {@link IllegalArgumentException} that names it. */
  public Goal {
    requireWithin("k", k, 1, MAX_K);
    requireWithin("hops", hops, 0, MAX_HOPS);
    requireWithin("augment", augment, 1, MAX_AUGMENT);
    requireWithin("walkMeters", walkMeters, 0, MAX_WALK_METERS);
    requireWithin("k * walkMeters", k * walkMeters, 0, MAX_TOTAL_WALK_METERS);
    if (walkMeters == 0) {
      requireWithin("k * (hops + 1)", k * (hops + 1), 1, MAX_STOPS);
    }
    if (!(stickiness >= 0 && stickiness <= 1)) {
      throw new IllegalArgumentException(
          "stickiness is " + stickiness + ", but the limit is 0 to 1");
    }
    if (algorithm == Algorithm.GUS && (hops > 0 || walkMeters > 0)) {
      String given =
          walkMeters > 0 ? "walkMeters is " + NumberText.plain(walkMeters) : "hops is " + hops;
      throw new IllegalArgumentException(
          given + ", but the limit for gus is 0; use gps or best for paths");
    }
  }

  /** A goal whose paths go by hops. */
  public Goal(int k, int hops, int augment, Algorithm algorithm, double stickiness) {
    this(k, hops, augment, algorithm, stickiness, 0);
  }

  /** The same with another {@link #walkMeters}. */
  public Goal withWalk(double meters) {
    return new Goal(k, hops, augment, algorithm, stickiness, meters);
  }

  /** Whether paths go by length. */
  public boolean walks() {
    return walkMeters > 0;
  }

  /** One path a user, and the default stickiness. */
  public static Goal of(int k, int hops, Algorithm algorithm) {
    return new Goal(k, hops, 1, algorithm, DEFAULT_STICKINESS);
  }

  private static void requireWithin(String name, double value, int least, int most) {
    if (!(value >= least && value <= most)) {
      throw new IllegalArgumentException(
          name + " is " + NumberText.plain(value) + ", but the limit is " + least + " to " + most);
    }
  }
}
