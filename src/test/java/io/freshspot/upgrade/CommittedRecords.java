package io.freshspot.upgrade;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.freshspot.wire.Cluster;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** Reads what transactions have committed to a topic, and how much of it the service has read. */
final class CommittedRecords implements AutoCloseable {
  private final String group;
  private final Admin admin;
  private final KafkaConsumer<byte[], byte[]> consumer;

  CommittedRecords(Cluster cluster) {
    group = cluster.applicationId();
    admin = Admin.create(cluster.adminConfig());
    Map<String, Object> config = cluster.consumerConfig();
    // Each read would otherwise queue behind the last one's idle fetch.
    config.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 10);
    consumer = new KafkaConsumer<>(config);
  }

  List<ConsumerRecord<byte[], byte[]>> all(String topic) {
    return read(topic, Map.of());
  }

  /** Records and not a difference of offsets, which would count transaction markers too. */
  List<ConsumerRecord<byte[], byte[]>> unread(String topic) throws Exception {
    return read(topic, admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata().get());
  }

  /** Whether a transaction's end is decided, and has yet to reach all its partitions. */
  boolean isTransactionEnding() throws Exception {
    return admin.listTransactions().all().get().stream()
        .map(TransactionListing::state)
        .anyMatch(
            state ->
                state == TransactionState.PREPARE_COMMIT
                    || state == TransactionState.PREPARE_ABORT);
  }

  private List<ConsumerRecord<byte[], byte[]>> read(
      String topic, Map<TopicPartition, OffsetAndMetadata> starts) {
    List<TopicPartition> partitions =
        consumer.partitionsFor(topic).stream()
            .map(partition -> new TopicPartition(topic, partition.partition()))
            .toList();
    assertThat(partitions).as("partitions of %s", topic).isNotEmpty();
    consumer.assign(partitions);
    consumer.seekToBeginning(partitions);
    partitions.stream().filter(starts::containsKey).forEach(p -> consumer.seek(p, starts.get(p)));
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    await("the end of " + topic)
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(1))
        .atMost(ServeProcess.PATIENCE)
        .until(
            () -> {
              consumer.poll(Duration.ofMillis(20)).forEach(records::add);
              return partitions.stream().allMatch(p -> consumer.position(p) >= ends.get(p));
            });
    return records;
  }

  @Override
  public void close() {
    consumer.close();
    admin.close(Duration.ZERO);
  }
}
