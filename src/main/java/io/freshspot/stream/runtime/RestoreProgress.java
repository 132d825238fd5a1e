package io.freshspot.stream.runtime;

import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongSupplier;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StateRestoreListener;

/**
 * Tells why Kafka Streams is not running yet: a restore and how far it is, a rebalance, or neither
 * moving. Thread-safe.
 */
public final class RestoreProgress implements StateRestoreListener {
  /** Longer than a session and an open transaction of a dead instance can delay anything. */
  static final Duration STUCK_AFTER = Duration.ofSeconds(90);

  private record Span(long start, long reached, long end) {}

  private final LongSupplier clock;
  private final Map<TopicPartition, Span> spans = new HashMap<>();
  private long movedAt;

  public RestoreProgress(LongSupplier clock) {
    this.clock = clock;
    movedAt = clock.getAsLong();
  }

  /** Notes that Kafka Streams has started to run, or has stopped running. */
  public synchronized void runningChanged() {
    movedAt = clock.getAsLong();
    spans.values().removeIf(span -> span.reached >= span.end);
  }

  @Override
  public synchronized void onRestoreStart(
      TopicPartition partition, String store, long start, long end) {
    movedAt = clock.getAsLong();
    spans.put(partition, new Span(start, start, Math.max(start, end)));
  }

  @Override
  public synchronized void onBatchRestored(
      TopicPartition partition, String store, long lastOffset, long records) {
    movedAt = clock.getAsLong();
    spans.computeIfPresent(
        partition,
        (unused, span) -> new Span(span.start, Math.min(lastOffset + 1, span.end), span.end));
  }

  @Override
  public synchronized void onRestoreEnd(TopicPartition partition, String store, long records) {
    onBatchRestored(partition, store, Long.MAX_VALUE - 1, 0);
  }

  @Override
  public synchronized void onRestoreSuspended(
      TopicPartition partition, String store, long records) {
    spans.remove(partition);
  }

  /** The changelog offsets that are yet to be read. */
  public synchronized long remaining() {
    return spans.values().stream().mapToLong(span -> span.end - span.reached).sum();
  }

  public synchronized String cause() {
    long total = spans.values().stream().mapToLong(span -> span.end - span.start).sum();
    long done = total - remaining();
    String doing =
        done == total
            ? "rebalancing"
            : String.format(
                Locale.ROOT,
                "restoring state: %d%% (%,d of %,d changelog offsets)",
                100 * done / total,
                done,
                total);
    long still = clock.getAsLong() - movedAt;
    return still < STUCK_AFTER.toMillis()
        ? doing
        : "stuck for %d s while %s; run 'freshspot doctor'".formatted(still / 1000, doing);
  }
}
