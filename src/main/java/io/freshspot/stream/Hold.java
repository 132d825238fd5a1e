package io.freshspot.stream;

import java.time.Duration;

/**
 * Holds rounds back while a backlog is being read. The wall clock would expire users whose newer
 * check-ins are still in it, and the empty selection would lose the warm start.
 */
final class Hold {
  /** The service counts as caught up while it has read everything older than this. */
  static final Duration TOLERANCE = Duration.ofSeconds(5);

  /** Ample time for a record that a stage has sent to reach the broker. */
  private static final Duration SENDING = Duration.ofSeconds(1);

  private static final long NEVER = Long.MIN_VALUE;

  private final Duration limit;
  private long readUpTo = NEVER;
  private long heldSince = NEVER;
  private long releasedUntil = NEVER;

  Hold(Duration limit) {
    this.limit = limit;
  }

  /** Notes that everything sent before this moment has reached its region. */
  synchronized void readUpTo(long time) {
    readUpTo = time;
  }

  /** Notes that records which waited for the registry are only now on their way. */
  synchronized void released(long now) {
    releasedUntil = now + SENDING.toMillis();
  }

  /** Notes a pass through every hop. It proves nothing if released records came after it. */
  synchronized void passed(long started, long now) {
    if (started > releasedUntil) {
      readUpTo(started);
      // Even with no region here to ask, or the age of this hold would cut the next one short.
      endIfCaughtUp(now);
    }
  }

  private boolean endIfCaughtUp(long now) {
    boolean caughtUp = readUpTo >= now - TOLERANCE.toMillis();
    if (caughtUp) {
      heldSince = NEVER;
    }
    return caughtUp;
  }

  synchronized boolean isOn(long now) {
    if (endIfCaughtUp(now)) {
      return false;
    }
    if (heldSince == NEVER) {
      heldSince = now;
    }
    return now - heldSince < limit.toMillis();
  }
}
