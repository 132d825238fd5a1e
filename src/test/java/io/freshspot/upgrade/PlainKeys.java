package io.freshspot.upgrade;

import static org.awaitility.Awaitility.await;

import io.freshspot.stream.task.TopologyNames;
import io.freshspot.wire.Cluster;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Follows a changelog of one partition, for the entries that still have a record each. */
final class PlainKeys implements AutoCloseable {
  private final String store;
  private final TopicPartition changelog;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Set<ByteBuffer> keys = new HashSet<>();

  PlainKeys(Cluster cluster, String store) {
    this.store = store;
    changelog = new TopicPartition(cluster.applicationId() + "-" + store + "-changelog", 0);
    Map<String, Object> config = cluster.consumerConfig();
    // Each count would otherwise queue behind the last one's idle fetch.
    config.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 10);
    consumer = new KafkaConsumer<>(config);
    consumer.assign(List.of(changelog));
    consumer.seekToBeginning(List.of(changelog));
  }

  /** How many there are after all that has been committed. */
  int count() {
    long end = consumer.endOffsets(List.of(changelog)).get(changelog);
    await("the end of " + changelog)
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(1))
        .atMost(ServeProcess.PATIENCE)
        .until(
            () -> {
              consumer.poll(Duration.ofMillis(5)).forEach(this::apply);
              return consumer.position(changelog) >= end;
            });
    return keys.size();
  }

  private void apply(ConsumerRecord<byte[], byte[]> record) {
    boolean packed = record.key()[0] == 0;
    if (record.value() == null || Arrays.equals(record.key(), TopologyNames.guardKey(store))) {
      keys.remove(ByteBuffer.wrap(record.key()));
    } else if (!packed) {
      keys.add(ByteBuffer.wrap(record.key()));
    }
  }

  @Override
  public void close() {
    consumer.close();
  }
}
