package io.freshspot.select.paths;

/**
 * An allowance of work, in steps of about one road looked at. Unlike a time limit, it cuts a search
 * at the same place on every machine.
 */
public final class Budget {
  /** What one operation on a heap counts for. */
  public static final int HEAP_STEPS = 20;

  private final long limit;
  private final Counter counter;

  private static final class Counter {
    long spent;
  }

  public Budget(long limit) {
    this(limit, new Counter());
  }

  private Budget(long limit, Counter counter) {
    this.limit = limit;
    this.counter = counter;
  }

  /** The next so many steps of this budget, or what is left. Spending either spends both. */
  public Budget next(long steps) {
    return new Budget(counter.spent + Math.min(steps, left()), counter);
  }

  public void spend(long steps) {
    counter.spent += steps;
  }

  public long left() {
    return Math.max(0, limit - counter.spent);
  }

  public boolean exhausted() {
    return counter.spent >= limit;
  }
}
