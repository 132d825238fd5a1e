package io.freshspot.load;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.stream.DoubleStream;

/**
 * Measuring and keeping time, by the wall clock, which the service's log and selections use too.
 */
final class Timing {
  private Timing() {}

  /** Cut to the millisecond, as the times of records and of log lines are. */
  static Instant now() {
    return Instant.ofEpochMilli(System.currentTimeMillis());
  }

  static double seconds(Instant from, Instant to) {
    return Duration.between(from, to).toNanos() / 1e9;
  }

  static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return sorted[sorted.length / 2];
  }

  static Instant due(Instant start, int tick, int perSecond) {
    return start.plusMillis(1000L * tick / perSecond);
  }

  /** Runs each tick when it is due, or at once if it is late, and returns when the time is up. */
  static void tick(Instant start, int seconds, int perSecond, IntConsumer action) {
    for (int tick = 0; tick < seconds * perSecond; tick++) {
      action.accept(tick);
      sleepUntil(due(start, tick + 1, perSecond));
    }
  }

  static void sleepUntil(Instant time) {
    while (Instant.now().isBefore(time)) {
      LockSupport.parkNanos(Duration.between(Instant.now(), time).toNanos());
    }
  }
}
