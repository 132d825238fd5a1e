package io.freshspot.client;

import io.freshspot.city.Ids;
import io.freshspot.internal.LatestSelection;
import io.freshspot.wire.Cluster;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.Selection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Follows the {@code hotspots} topic. Each call goes on where the last one stopped. */
public final class Selections implements AutoCloseable {
  private final TopicReader reader;
  private final @Nullable String region;
  private final Map<String, LatestSelection<Selection>> standing = new HashMap<>();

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
    // Only each partition's last record of a region is decoded.
    Map<List<Object>, ConsumerRecord<byte[], byte[]>> last = new HashMap<>();
    reader.readToEnd(
        record -> last.put(List.of(record.partition(), TopicReader.keyOf(record)), record));
    last.values().forEach(this::take);
    return last.values().stream()
        .map(TopicReader::keyOf)
        .distinct()
        .sorted(Ids.ORDER)
        .flatMap(id -> Stream.ofNullable(standing.get(id)).flatMap(latest -> latest.get().stream()))
        .toList();
  }

  /** Reads to the end, and passes on every selection. */
  public void history(Consumer<Selection> sink) {
    reader.readToEnd(record -> take(record).ifPresent(sink));
  }

  /** The next selections, waiting a time at most. One that is already outdated is passed over. */
  public List<Selection> poll(Duration timeout) {
    List<Selection> selections = new ArrayList<>();
    reader
        .poll(timeout)
        .forEach(record -> take(record).filter(this::stands).ifPresent(selections::add));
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

  /** Notes a record, and gives its selection unless it is a removal or another region's. */
  private Optional<Selection> take(ConsumerRecord<byte[], byte[]> record) {
    String id = TopicReader.keyOf(record);
    if (region != null && !region.equals(id)) {
      return Optional.empty();
    }
    LatestSelection<Selection> latest =
        standing.computeIfAbsent(id, unused -> new LatestSelection<>());
    if (record.value() == null) {
      latest.remove(record.partition(), record.timestamp());
      return Optional.empty();
    }
    Selection selection = reader.decode(Topic.HOTSPOTS, record);
    latest.add(record.partition(), record.timestamp(), selection.getSequence(), selection);
    return Optional.of(selection);
  }

  private boolean stands(Selection selection) {
    return Optional.ofNullable(standing.get(selection.getRegion()))
        .flatMap(LatestSelection::get)
        .filter(selection::equals)
        .isPresent();
  }

  @Override
  public void close() {
    reader.close();
  }
}
