package io.freshspot.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.freshspot.testing.LogSegments;
import io.freshspot.wire.Cluster;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A folder in which the coordinator has called transactions complete whose markers a partition
 * never got.
 */
class MissingMarkersIT {
  private static final Duration TIMEOUT = Duration.ofMinutes(1);
  private static final TopicPartition INPUT = new TopicPartition("committed", 0);

  @TempDir private Path dir;

  @Test
  void eachEndsAsItsCoordinatorDecidedAndAnUndecidedOneStaysOpen() throws Exception {
    try (LocalCluster local = LocalCluster.start(dir, 0, 0);
        Admin admin = Admin.create(cluster(local).adminConfig())) {
      admin
          .createTopics(
              Stream.of("committed", "aborted", "undecided")
                  .map(name -> new NewTopic(name, 1, (short) 1))
                  .toList())
          .all()
          .get();
      transact(
          local,
          "committed",
          producer -> {
            producer.sendOffsetsToTransaction(
                Map.of(INPUT, new OffsetAndMetadata(7)), groupOf(local));
            producer.commitTransaction();
          });
      transact(local, "aborted", KafkaProducer::abortTransaction);
      transact(
          local,
          "undecided",
          producer -> {
            producer.commitTransaction();
            producer.beginTransaction();
            assertThat(producer.send(new ProducerRecord<>("undecided", new byte[1])))
                .succeedsWithin(TIMEOUT);
          });
      await()
          .until(
              () ->
                  admin.listTransactions().all().get().stream()
                      .noneMatch(listing -> listing.state().name().startsWith("PREPARE")));
    }
    for (String partition : List.of("committed-0", "aborted-0", "__consumer_offsets-0")) {
      assertThat(LogSegments.cutLastBatch(dir.resolve("kafka/logs"), partition)).isTrue();
    }

    try (LocalCluster local = LocalCluster.start(dir, 0, 0);
        KafkaConsumer<byte[], byte[]> consumer = consumer(local)) {
      List<TopicPartition> all =
          Stream.of("committed", "aborted", "undecided")
              .map(name -> new TopicPartition(name, 0))
              .toList();
      consumer.assign(all);
      consumer.seekToBeginning(all);
      // Each has a record and a marker before its end; the second of "undecided" is withheld.
      assertThat(consumer.endOffsets(all).values()).containsOnly(2L);
      List<String> read = new ArrayList<>();
      while (all.stream().anyMatch(partition -> consumer.position(partition) < 2)) {
        consumer.poll(Duration.ofMillis(50)).forEach(record -> read.add(record.topic()));
      }
      assertThat(read).containsExactlyInAnyOrder("committed", "undecided");
      assertThat(consumer.committed(Set.of(INPUT), TIMEOUT).get(INPUT).offset()).isEqualTo(7);
    }
  }

  private static Cluster cluster(LocalCluster local) {
    return new Cluster(Map.of(Cluster.BOOTSTRAP_SERVERS, local.bootstrap()));
  }

  private static KafkaConsumer<byte[], byte[]> consumer(LocalCluster local) {
    Map<String, Object> config = cluster(local).consumerConfig();
    config.put(ConsumerConfig.GROUP_ID_CONFIG, "group");
    return new KafkaConsumer<>(config);
  }

  private static ConsumerGroupMetadata groupOf(LocalCluster local) {
    try (KafkaConsumer<byte[], byte[]> consumer = consumer(local)) {
      return consumer.groupMetadata();
    }
  }

  private static void transact(
      LocalCluster local, String topic, Consumer<KafkaProducer<byte[], byte[]>> ending) {
    Map<String, Object> config = cluster(local).producerConfig();
    config.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, topic);
    config.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, 600_000);
    KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(config);
    try {
      producer.initTransactions();
      producer.beginTransaction();
      assertThat(producer.send(new ProducerRecord<>(topic, new byte[1]))).succeedsWithin(TIMEOUT);
      ending.accept(producer);
    } finally {
      producer.close(Duration.ZERO); // With more time, it would abort what is open.
    }
  }
}
