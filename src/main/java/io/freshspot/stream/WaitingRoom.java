package io.freshspot.stream;

import io.freshspot.wire.Cluster;
import io.freshspot.wire.DeadLetters;
import io.freshspot.wire.Topic;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Record;

/**
 * Input records that cannot be read until the schema registry answers. They wait in a store, so the
 * thread goes on, nothing is skipped, and a crash loses none of them.
 */
final class WaitingRoom {
  /** Small, since each record may be of a megabyte. */
  private static final int RECORDS_PER_BATCH = 32;

  private static final Duration RETRY_AFTER = Duration.ofSeconds(1);

  /** Elsewhere events carry their own times, so one that waits need not hold up the next. */
  private static final Set<Topic<?>> ORDERED = Set.of(Topic.REGIONS, Topic.COMMANDS);

  private final Task task;
  private final Shelf shelf;
  private final Cluster cluster;
  private final Set<Topic<?>> stillWaiting = new HashSet<>();
  private final Deque<Shelf.Entry> batch = new ArrayDeque<>();
  private Shelf.Scan scan;
  private boolean occupied;
  private long retryAt;

  WaitingRoom(Task task, Cluster cluster) {
    this.task = task;
    this.cluster = cluster;
    shelf = task.shelf(Flow.INTAKE_WAITING);
    scan = shelf.scan(Pack.key());
    occupied = holds(Pack.key());
  }

  boolean isOccupied() {
    return occupied;
  }

  /** Whether a new record of this topic must queue behind one that waits. */
  boolean blocks(Topic<?> topic) {
    return occupied && ORDERED.contains(topic) && holds(Pack.key().text(topic.name()));
  }

  private boolean holds(Pack prefix) {
    return !shelf.scan(prefix).next(1).isEmpty();
  }

  void add(Incoming incoming) {
    Record<byte[], byte[]> record = incoming.record();
    DeadLetters.Origin origin = incoming.origin();
    shelf.put(
        Pack.key().text(incoming.topic().name()).count(origin.partition()).number(origin.offset()),
        Pack.value()
            .optional(record.key(), Pack::blob)
            .optional(record.value(), Pack::blob)
            .number(record.timestamp())
            .list(
                List.of(record.headers().toArray()),
                (out, header) -> out.text(header.key()).optional(header.value(), Pack::blob)));
    occupied = true;
  }

  /** Offers the waiting records again, oldest first in each topic, and lets go of those taken. */
  void retry(Predicate<Incoming> taker, BooleanSupplier pause) {
    while (occupied && task.now() >= retryAt) {
      if (batch.isEmpty()) {
        batch.addAll(scan.next(RECORDS_PER_BATCH));
      }
      // One at a time, since each may cost a slow look-up.
      Shelf.Entry entry = batch.poll();
      if (entry != null) {
        Incoming incoming = read(entry);
        boolean inTurn =
            !ORDERED.contains(incoming.topic()) || !stillWaiting.contains(incoming.topic());
        if (inTurn && taker.test(incoming)) {
          entry.delete();
        } else {
          stillWaiting.add(incoming.topic());
        }
      }
      if (batch.isEmpty() && scan.finished()) {
        scan = shelf.scan(Pack.key());
        stillWaiting.clear();
        occupied = holds(Pack.key());
        retryAt = task.now() + RETRY_AFTER.toMillis();
      }
      if (pause.getAsBoolean()) {
        return;
      }
    }
  }

  private Incoming read(Shelf.Entry entry) {
    Unpack key = entry.key();
    String name = key.text();
    Topic<?> topic =
        Topic.INPUTS.stream().filter(t -> t.name().equals(name)).findAny().orElseThrow();
    Unpack in = entry.value();
    return new Incoming(
        topic,
        new DeadLetters.Origin(cluster.name(topic), key.count(), key.number()),
        new Record<>(
            in.optional(Unpack::blob),
            in.optional(Unpack::blob),
            in.number(),
            new RecordHeaders(
                in.<Header>list(i -> new RecordHeader(i.text(), i.optional(Unpack::blob))))));
  }
}
