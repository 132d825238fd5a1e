package io.freshspot.client;

import io.freshspot.city.Ids;
import io.freshspot.wire.Cluster;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.Selection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Follows the {@code hotspots} topic. Each call goes on where the last one stopped. */
public final class Selections implements AutoCloseable {
  private final TopicReader reader;
  private final @Nullable String region;

  /** Follows one region, or with null all of them. */
  public Selections(Cluster cluster, @Nullable String region) {
    this.reader = new TopicReader(cluster, cluster.name(Topic.HOTSPOTS));
    this.region = region;
  }

  /** Whether the topic has been created. */
  public boolean exist() {
    return reader.exists();
  }

  /** Reads to the end, and gives the last selection of each region that is left, in id order. */
  public List<Selection> latest() {
    Map<String, ConsumerRecord<byte[], byte[]>> latest = new TreeMap<>(Ids.ORDER);
    reader.readToEnd(record -> latest.put(TopicReader.keyOf(record), record));
    List<Selection> selections = new ArrayList<>();
    latest.values().forEach(record -> offer(record, selections::add));
    return selections;
  }

  /** Reads to the end, and passes on every selection. */
  public void history(Consumer<Selection> sink) {
    reader.readToEnd(record -> offer(record, sink));
  }

  /** The next selections, waiting a time at most. */
  public List<Selection> poll(Duration timeout) {
    List<Selection> selections = new ArrayList<>();
    reader.poll(timeout).forEach(record -> offer(record, selections::add));
    return selections;
  }

  /** The next selection that is wanted, if it comes in time. Others are passed over. */
  public Optional<Selection> await(Duration timeout, Predicate<Selection> wanted) {
    long start = System.nanoTime();
    Optional<Selection> found = Optional.empty();
    for (Duration left = timeout;
        found.isEmpty() && !left.isNegative();
        left = timeout.minusNanos(System.nanoTime() - start)) {
      found = poll(left).stream().filter(wanted).findFirst();
    }
    return found;
  }

  private void offer(ConsumerRecord<byte[], byte[]> record, Consumer<Selection> sink) {
    boolean removal = record.value() == null;
    if (!removal && (region == null || region.equals(TopicReader.keyOf(record)))) {
      sink.accept(reader.decode(Topic.HOTSPOTS, record));
    }
  }

  @Override
  public void close() {
    reader.close();
  }
}
