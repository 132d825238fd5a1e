package io.freshspot.select.paths;

/**
 * What a chance below 1 takes off a road.
 *
 * <p>The search keeps one weight for each road: what a user who is sure to walk would get from it.
 * A user with chance c gets less by the road's <em>shortfall</em>, (1 − c) × its full worth, and
 * never less than 0. So a road that is already sensed at chance 0.3 weighs 0.7 of its worth, and
 * gives 0.2 of it to a user with chance 0.5.
 */
public final class ChanceDiscount {
  private final long[] fullWorth;

  ChanceDiscount(long[] fullWorth) {
    this.fullWorth = fullWorth;
  }

  /** What is still to gain on a road that is sensed at this chance. */
  public long shortfall(int road, double chance) {
    return chance == 1 ? 0 : (long) (fullWorth[road] * (1 - chance));
  }

  /** What a user with this chance gets from a road of this weight. */
  public long apply(long weight, int road, double chance) {
    return chance == 1 ? weight : Math.max(0, weight - shortfall(road, chance));
  }

  /**
   * The most that some roads give at one chance, if they give a total at a chance that is {@code 1
   * / ratio} times as high. Rounding moves each road by up to two units, which this allows for.
   */
  public long ceiling(long total, double ratio) {
    return ratio >= 1
        ? total
        : Math.min(total, (long) (total * ratio) + 2L * fullWorth.length + Long.SIZE);
  }
}
