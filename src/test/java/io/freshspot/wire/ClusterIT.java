package io.freshspot.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.freshspot.testing.TestCluster;
import io.freshspot.wire.avro.Region;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;

class ClusterIT {
  private static final String WEEK = "604800000";

  @Test
  void racingInstancesCreateEachTopicWithItsSettings() throws Exception {
    Map<String, String> settings = TestCluster.shared().settings();
    settings.remove(Cluster.PARTITIONS);
    Cluster cluster = new Cluster(settings);

    CompletableFuture.allOf(
            Stream.generate(
                    () ->
                        CompletableFuture.runAsync(
                            cluster::createMissingTopics, task -> new Thread(task).start()))
                .limit(3)
                .toArray(CompletableFuture<?>[]::new))
        .get();

    try (Admin admin = Admin.create(cluster.adminConfig())) {
      assertThat(layout(admin, cluster.name(Topic.CHECKINS))).isEqualTo("4 delete " + WEEK);
      for (Topic<?> topic : List.of(Topic.FRIENDSHIPS, Topic.PROFILES, Topic.ROADS)) {
        assertThat(layout(admin, cluster.name(topic))).isEqualTo("4 delete -1");
      }
      assertThat(layout(admin, cluster.name(Topic.REGIONS))).isEqualTo("1 delete -1");
      assertThat(layout(admin, cluster.name(Topic.COMMANDS))).isEqualTo("1 delete -1");
      assertThat(layout(admin, cluster.name(Topic.HOTSPOTS))).startsWith("4 compact ");
      assertThat(layout(admin, cluster.name(Topic.BROADCASTS))).isEqualTo("4 delete " + WEEK);
      assertThat(layout(admin, cluster.name(Topic.DEAD_LETTERS))).isEqualTo("4 delete " + WEEK);
      assertThat(layout(admin, cluster.name(InternalTopic.BY_USER))).isEqualTo("4 delete -1");
      assertThat(layout(admin, cluster.name(InternalTopic.DIRECTORY))).startsWith("1 compact ");
      for (Topic<?> topic : Topic.OUTPUTS) {
        assertThat(config(admin, cluster.name(topic)).get("compression.type").value())
            .isEqualTo("uncompressed");
      }
    }
  }

  @Test
  void anotherProcessReadsWhatWasCommittedAndNothingElse() {
    Cluster writer = TestCluster.shared().newCluster();
    writer.checkConnection();
    writer.checkRegistry();
    writer.createMissingTopics();
    writer.registerSchemas();
    Map<String, Object> config = writer.producerConfig();
    config.put("transactional.id", writer.applicationId());
    try (KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(config)) {
      producer.initTransactions();
      send(producer, writer, "aborted");
      producer.abortTransaction();
      send(producer, writer, "committed");
      producer.commitTransaction();
    }

    Cluster reader = new Cluster(writer.settings());
    List<ConsumerRecord<byte[], byte[]>> read = new ArrayList<>();
    try (KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(reader.consumerConfig())) {
      consumer.assign(List.of(new TopicPartition(reader.name(Topic.REGIONS), 0)));
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () -> {
                consumer.poll(Duration.ofMillis(100)).forEach(read::add);
                return !read.isEmpty();
              });
    }
    Codec<Region> codec = reader.codec(Topic.REGIONS);
    assertThat(read)
        .map(record -> codec.decodeWithin(Duration.ofMinutes(1), record.value(), record.headers()))
        .containsExactly(region("committed"));
  }

  @Test
  void moreReplicasThanBrokersIsOneLine() {
    Map<String, String> settings = TestCluster.shared().settings();
    settings.put(Cluster.REPLICATION_FACTOR, "3");

    assertThatThrownBy(new Cluster(settings)::createMissingTopics)
        .isInstanceOf(ClusterException.class)
        .hasMessageContaining("replication factor of 3")
        .hasMessageNotContaining("\n");
  }

  private static void send(KafkaProducer<byte[], byte[]> producer, Cluster cluster, String id) {
    producer.beginTransaction();
    byte[] value = cluster.codec(Topic.REGIONS).encode(region(id), new RecordHeaders());
    assertThat(producer.send(new ProducerRecord<>(cluster.name(Topic.REGIONS), value)))
        .succeedsWithin(Duration.ofMinutes(1));
  }

  private static Region region(String id) {
    return Region.newBuilder().setId(id).setSouth(1).setWest(2).setNorth(3).setEast(4).build();
  }

  private static String layout(Admin admin, String topic) throws Exception {
    Config config = config(admin, topic);
    return "%d %s %s"
        .formatted(
            admin
                .describeTopics(List.of(topic))
                .allTopicNames()
                .get()
                .get(topic)
                .partitions()
                .size(),
            config.get("cleanup.policy").value(),
            config.get("retention.ms").value());
  }

  private static Config config(Admin admin, String topic) throws Exception {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    return admin.describeConfigs(List.of(resource)).all().get().get(resource);
  }
}
