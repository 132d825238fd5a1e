package io.freshspot.city;

import io.freshspot.internal.InputLimits;
import io.freshspot.internal.NumberText;

/**
 * How news of a road travels, who wants it, and what it is worth by each way.
 *
 * @param socialHops how many friendships away, through present users, a user still hears of a road
 * @param own the weight of a road that she senses herself
 * @param friend the weight of a road that a friend senses
 * @param broadcast the weight of a road that a hotspot broadcasts
 * @param nearbyMeters a user without interests wants the roads with an end this near her junction;
 *     with 0 she wants all
 */
public record Sharing(
    int socialHops, double own, double friend, double broadcast, double nearbyMeters) {
  public static final int MAX_NEARBY_METERS = 50_000;
  public static final int MAX_SOCIAL_HOPS = 3;
  private static final int MAX_SOURCE_WEIGHT = InputLimits.MAX_SOURCE_WEIGHT;

  /** The paper's model: direct friends, and every source worth the same. */
  public static final Sharing DEFAULT = new Sharing(1, 1, 1, 1);

  /** Refuses a value past its limit with an {@link IllegalArgumentException} that names it. */
  public Sharing {
    if (socialHops < 0 || socialHops > MAX_SOCIAL_HOPS) {
      throw new IllegalArgumentException(
          "socialHops is " + socialHops + ", but the limit is 0 to " + MAX_SOCIAL_HOPS);
    }
    for (double weight : new double[] {own, friend, broadcast}) {
      if (!(weight >= 0 && weight <= MAX_SOURCE_WEIGHT)) {
        throw new IllegalArgumentException(
            "a source weight is " + weight + ", but the limit is 0 to " + MAX_SOURCE_WEIGHT);
      }
    }
    if (!(nearbyMeters >= 0 && nearbyMeters <= MAX_NEARBY_METERS)) {
      throw new IllegalArgumentException(
          "nearbyMeters is "
              + NumberText.plain(nearbyMeters)
              + ", but the limit is 0 to "
              + MAX_NEARBY_METERS);
    }
  }

  /** Users without interests want every road. */
  public Sharing(int socialHops, double own, double friend, double broadcast) {
    this(socialHops, own, friend, broadcast, 0);
  }

  /** The same with another {@link #nearbyMeters}. */
  public Sharing withNearby(double meters) {
    return new Sharing(socialHops, own, friend, broadcast, meters);
  }
}
