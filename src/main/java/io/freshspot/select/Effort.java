package io.freshspot.select;

/**
 * How one selection's work is shared out. Each part has a budget of its own, so that a cold run
 * does the same whatever came before it.
 *
 * @param steps about the most that all parts take together
 */
record Effort(long steps) {
  /** About two seconds of one core. */
  static final Effort FULL = new Effort(400_000_000);

  Budget greedy() {
    return percent(12);
  }

  Budget bound() {
    return percent(20);
  }

  Budget annealing() {
    return percent(35);
  }

  Budget exactSearch() {
    return percent(10);
  }

  Budget replacement() {
    return percent(8);
  }

  /** For each of the small jobs: extending paths, ranking, filling up, rechecking old prices. */
  Budget upkeep() {
    return percent(4);
  }

  private Budget percent(int share) {
    return new Budget(steps * share / 100);
  }
}
