package io.freshspot.stream;

import java.time.Duration;

/**
 * Holds rounds back while a backlog is being read. The wall clock would expire users whose newer
 * check-ins are still in it, and the empty selection would lose the warm start.
 */
final class Hold {
  /** The service counts as caught up while it has read everything older than this. */
  static final Duration TOLERANCE = Duration.ofSeconds(5);

  private static final long NEVER = Long.MIN_VALUE;

  private final Duration limit;
  private long readUpTo = NEVER;
  private long heldSince = NEVER;

  Hold(Duration limit) {
    this.limit = limit;
  }

  /** Notes that everything sent before this moment has reached its region. */
  synchronized void readUpTo(long time) {
    readUpTo = time;
  }

  synchronized boolean isOn(long now) {
    if (readUpTo >= now - TOLERANCE.toMillis()) {
      heldSince = NEVER;
      return false;
    }
    if (heldSince == NEVER) {
      heldSince = now;
    }
    return now - heldSince < limit.toMillis();
  }
}
