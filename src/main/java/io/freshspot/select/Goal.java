package io.freshspot.select;

/**
 * What to select.
 *
 * @param k the most hotspots
 * @param hops how many roads each hotspot walks
 * @param augment the most paths that one user starts
 * @param stickiness the share of a cold run's gain that may be given up to keep the last hotspots
 */
public record Goal(int k, int hops, int augment, Algorithm algorithm, double stickiness) {
  public static final int MAX_K = 1000;
  public static final int MAX_HOPS = 8;
  public static final int MAX_AUGMENT = MAX_K;

  /** The limit on k × (hops + 1), the junctions that one selection names. */
  public static final int MAX_STOPS = 1500;

  public static final double DEFAULT_STICKINESS = 0.02;

  /** Refuses a value past its limit with an {@link IllegalArgumentException} that names it. */
  public Goal {
    requireWithin("k", k, 1, MAX_K);
    requireWithin("hops", hops, 0, MAX_HOPS);
    requireWithin("augment", augment, 1, MAX_AUGMENT);
    requireWithin("k * (hops + 1)", k * (hops + 1), 1, MAX_STOPS);
    if (!(stickiness >= 0 && stickiness <= 1)) {
      throw new IllegalArgumentException(
          "stickiness is " + stickiness + ", but the limit is 0 to 1");
    }
    if (algorithm == Algorithm.GUS && hops > 0) {
      throw new IllegalArgumentException(
          "hops is " + hops + ", but the limit for gus is 0; use gps or best for paths");
    }
  }

  /** One path a user, and the default stickiness. */
  public static Goal of(int k, int hops, Algorithm algorithm) {
    return new Goal(k, hops, 1, algorithm, DEFAULT_STICKINESS);
  }

  private static void requireWithin(String name, int value, int least, int most) {
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          name + " is " + value + ", but the limit is " + least + " to " + most);
    }
  }
}
