package io.freshspot.stream;

import io.freshspot.stream.intake.TimestampTypeInterceptor;
import io.freshspot.stream.store.StoreMemory;
import io.freshspot.wire.Cluster;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.streams.StreamsConfig;

/** The settings of Kafka Streams: defaults that an operator may change, and those she may not. */
final class StreamsSettings {
  /** Room for the largest input record, which waits in a store while the registry is away. */
  static final int MAX_RECORD_BYTES = 4 << 20;

  private StreamsSettings() {}

  static Properties of(Cluster cluster, ServiceConfig config, StoreMemory memory) {
    Properties settings = new Properties();
    Map<String, Object> given = cluster.streamsConfig();
    defaults()
        .forEach(
            (key, value) -> {
              // Kafka prefers producer.x to x, so such a default must not be set if the operator
              // set x.
              if (!given.containsKey(
                  key.replaceFirst("^(producer|consumer|main\\.consumer)\\.", ""))) {
                settings.put(key, value);
              }
            });
    settings.putAll(given);

    settings.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    settings.put(StreamsConfig.STATE_DIR_CONFIG, config.stateDir().toString());
    // A restarted instance takes its old place at once instead of waiting for the session to end.
    settings.put(
        StreamsConfig.mainConsumerPrefix(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG),
        config.instanceId());
    settings.put(
        StreamsConfig.mainConsumerPrefix(ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG),
        interceptors(given));
    settings.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, StoreTuning.class);
    settings.put(StoreTuning.MEMORY, memory);
    if (config.advertisedAddress() != null) {
      settings.put(StreamsConfig.APPLICATION_SERVER_CONFIG, config.advertisedAddress());
    }
    return settings;
  }

  /** Ours, and then those that the operator's settings give the main consumer. */
  private static String interceptors(Map<String, Object> given) {
    String ours = TimestampTypeInterceptor.class.getName();
    return Stream.of("main.consumer.", "consumer.", "")
        .map(prefix -> given.get(prefix + ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG))
        .filter(Objects::nonNull)
        .findFirst()
        .map(Object::toString)
        .filter(theirs -> !theirs.isBlank())
        .map(theirs -> ours + "," + theirs)
        .orElse(ours);
  }

  private static Map<String, Object> defaults() {
    return Map.ofEntries(
        // A crash then loses only the open transaction, and not the whole store.
        Map.entry("enable.transactional.statestores", true),
        Map.entry("producer.transaction.timeout.ms", 30_000),
        Map.entry("main.consumer.session.timeout.ms", 20_000),
        Map.entry("main.consumer.heartbeat.interval.ms", 1000),
        // Nothing is joined by time, so no partition need wait for another.
        Map.entry("max.task.idle.ms", -1),
        Map.entry("poll.ms", 25),
        // Outlast a broker outage of any likely length.
        Map.entry("task.timeout.ms", Duration.ofDays(1).toMillis()),
        Map.entry("producer.max.request.size", MAX_RECORD_BYTES),
        Map.entry("producer.batch.size", 128 << 10),
        Map.entry("probing.rebalance.interval.ms", 60_000));
  }
}
