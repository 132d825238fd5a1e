package io.freshspot.select.plan;

import io.freshspot.select.paths.Budget;

/**
 * How one selection's work is shared out. Each part has a budget of its own, so that a cold run
 * does the same whatever came before it.
 *
 * @param steps about the most that all parts take together
 */
public record Effort(long steps) {
  /** About two seconds of one core. */
  public static final Effort FULL = new Effort(400_000_000);

  public Budget greedy() {
    return percent(12);
  }

  public Budget bound() {
    return percent(20);
  }

  /** Long walks are never searched outright, so their bound takes that share as well. */
  public Budget boundOfWalks() {
    return percent(30);
  }

  public Budget annealing() {
    return percent(35);
  }

  public Budget exactSearch() {
    return percent(10);
  }

  public Budget replacement() {
    return percent(8);
  }

  /** For each of the small jobs: extending paths, ranking, filling up, rechecking old prices. */
  public Budget upkeep() {
    return percent(4);
  }

  private Budget percent(int share) {
    return new Budget(steps * share / 100);
  }
}
