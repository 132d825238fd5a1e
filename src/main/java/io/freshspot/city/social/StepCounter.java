package io.freshspot.city.social;

/** Counts work in steps of a few nanoseconds, and tells when a slice of it is over. */
public final class StepCounter {
  private long done;
  private long limit = Long.MAX_VALUE;
  private boolean stopsPartWay = true;

  /** Starts a slice. With a negative allowance it is over at once. */
  public void allow(long steps) {
    limit = steps > Long.MAX_VALUE - done ? Long.MAX_VALUE : done + steps;
  }

  public void add(long steps) {
    done += steps;
  }

  /** All steps so far. */
  public long done() {
    return done;
  }

  /** Whether to stop between two pieces of work. */
  public boolean isSpent() {
    return done > limit;
  }

  /** Whether to stop within a piece of work, which a change to the city would then undo. */
  public boolean shouldStopPartWay() {
    return done > limit && stopsPartWay;
  }

  public void setStopsPartWay(boolean allowed) {
    stopsPartWay = allowed;
  }
}
