package io.freshspot.select;

/**
 * An allowance of work, in steps of about one road looked at. Unlike a time limit, it cuts a search
 * at the same place on every machine.
 */
final class Budget {
  /** What one operation on a heap counts for. */
  static final int HEAP_STEPS = 20;

  private final long limit;
  private final Tally tally;

  private static final class Tally {
    long spent;
  }

  Budget(long limit) {
    this(limit, new Tally());
  }

  private Budget(long limit, Tally tally) {
    this.limit = limit;
    this.tally = tally;
  }

  /** The next so many steps of this budget, or what is left. Spending either spends both. */
  Budget next(long steps) {
    return new Budget(tally.spent + Math.min(steps, left()), tally);
  }

  void spend(long steps) {
    tally.spent += steps;
  }

  long left() {
    return Math.max(0, limit - tally.spent);
  }

  boolean exhausted() {
    return tally.spent >= limit;
  }
}
