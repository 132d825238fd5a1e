package io.freshspot.wire;

import static io.freshspot.wire.OneJunctionService.TIMEOUT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.freshspot.testing.Events;
import io.freshspot.testing.TestCluster;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The service on another serde, which the {@code confluent} profile sets to Confluent's. */
class SwappedSerdeIT {
  private static final String SERDE =
      System.getProperty("freshspot.serde", ContainerFileSerde.class.getName());

  @Test
  void theServiceReadsAndWritesThroughIt(@TempDir Path dir) throws Exception {
    Map<String, String> settings = TestCluster.shared().settings();
    settings.put(Cluster.SERDE_CLASS, SERDE);
    Cluster cluster = new Cluster(settings);
    String checkIns = cluster.name(Topic.CHECKINS);

    try (OneJunctionService city = new OneJunctionService(cluster, dir);
        Serde<?> serde =
            Class.forName(SERDE).asSubclass(Serde.class).getConstructor().newInstance()) {
      serde.configure(settings, false);
      city.send(Events.checkIn("by-serde", Instant.now(), OneJunctionService.CENTRE));
      String json =
          PlainJson.of(Events.checkIn("by-json", Instant.now(), OneJunctionService.NORTH));
      city.send(new ProducerRecord<>(checkIns, SampleRecords.utf8(json)));
      city.send(new ProducerRecord<>(checkIns, SampleRecords.utf8("some junk")));

      GenericRecord selection =
          first(cluster, Topic.HOTSPOTS, serde.deserializer(), s -> s.get("users").equals(2));
      GenericRecord letter = first(cluster, Topic.DEAD_LETTERS, serde.deserializer(), l -> true);

      assertThat(selection.get("welfare")).isEqualTo(4.0);
      assertThat(selection.get("hotspots").toString()).contains("by-serde");
      assertThat(letter.get("reason")).hasToString("MALFORMED");
    }
  }

  /** Reads with the serde alone, so that none of our own decoding takes part. */
  private static GenericRecord first(
      Cluster cluster, Topic<?> topic, Deserializer<?> reader, Predicate<GenericRecord> wanted) {
    String name = cluster.name(topic);
    List<GenericRecord> read = new ArrayList<>();
    try (KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(cluster.consumerConfig())) {
      consumer.assign(
          consumer.partitionsFor(name).stream()
              .map(partition -> new TopicPartition(name, partition.partition()))
              .toList());
      await()
          .atMost(TIMEOUT)
          .until(
              () -> {
                consumer
                    .poll(Duration.ofMillis(200))
                    .forEach(
                        r ->
                            read.add(
                                (GenericRecord) reader.deserialize(name, r.headers(), r.value())));
                return read.stream().anyMatch(wanted);
              });
    }
    return read.stream().filter(wanted).findFirst().orElseThrow();
  }
}
