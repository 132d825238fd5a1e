package io.freshspot.client;

import io.freshspot.wire.Cluster;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.Ask;
import io.freshspot.wire.avro.AskState;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Follows the {@code asks} topic. Each call goes on where the last one stopped. */
public final class AskReader implements AutoCloseable {
  private final TopicReader reader;
  private final @Nullable String region;

  /** Follows one region, or with null all of them. */
  public AskReader(Cluster cluster, @Nullable String region) {
    this.reader = new TopicReader(cluster, cluster.name(Topic.ASKS));
    this.region = region;
  }

  /** Whether the topic has been created. */
  public boolean exist() {
    return reader.exists();
  }

  /** Reads to the end, and gives the last record of each user's last ask, oldest first. */
  public List<Ask> latest() {
    // A user's records lie in several partitions once some have been added.
    record Stamped(long timestamp, Ask ask) {}
    Map<List<Object>, Stamped> byPartition = new LinkedHashMap<>();
    reader.readToEnd(
        record ->
            offer(
                record,
                ask ->
                    byPartition.merge(
                        List.of(record.partition(), ask.getUser()),
                        new Stamped(record.timestamp(), ask),
                        (old, next) -> replaces(next.ask, old.ask) ? next : old)));
    Map<String, Ask> byUser = new LinkedHashMap<>();
    byPartition.values().stream()
        .sorted(Comparator.comparingLong(Stamped::timestamp))
        .forEach(
            last ->
                byUser.merge(
                    last.ask.getUser(), last.ask, (old, next) -> replaces(next, old) ? next : old));
    return byUser.values().stream().sorted(Comparator.comparing(Ask::getTime)).toList();
  }

  /** When she changes region, the end of her old ask may follow the start of her new one. */
  private static boolean replaces(Ask next, Ask old) {
    return old.getState() != AskState.ASKED
        || next.getState() == AskState.ASKED
        || next.getId().equals(old.getId());
  }

  /** Reads to the end, and passes on every record. Those of one user keep their order. */
  public void history(Consumer<Ask> sink) {
    reader.readToEnd(record -> offer(record, sink));
  }

  /** The next records, waiting a time at most. */
  public List<Ask> poll(Duration timeout) {
    List<Ask> asks = new ArrayList<>();
    reader.poll(timeout).forEach(record -> offer(record, asks::add));
    return asks;
  }

  private void offer(ConsumerRecord<byte[], byte[]> record, Consumer<Ask> sink) {
    Ask ask = reader.decode(Topic.ASKS, record);
    if (region == null || region.equals(ask.getRegion())) {
      sink.accept(ask);
    }
  }

  @Override
  public void close() {
    reader.close();
  }
}
