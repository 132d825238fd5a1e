package io.freshspot.stream.runtime;

import io.freshspot.wire.Cluster;
import io.freshspot.wire.InternalTopic;
import io.freshspot.wire.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lets Kafka erase old records in a quiet cluster. Kafka neither compacts nor purges a partition's
 * newest segment, and starts another only when something is written. So this writes to every
 * partition of the compacted and the purged topics, at least hourly, from a thread of its own.
 *
 * <p>Compacted topics get a record in a transaction that is aborted, which nobody reads. The topics
 * between the stages get a null value that is committed and ignored, since a partition that ends in
 * an aborted record looks like lag.
 */
public final class SegmentRoller implements AutoCloseable {

  private static final Logger LOG = LoggerFactory.getLogger(SegmentRoller.class);
  private static final Duration LONGEST_PAUSE = Duration.ofHours(1);
  private static final Duration LOOK_EVERY = Duration.ofSeconds(5);
  private static final Duration TIMEOUT = Duration.ofSeconds(15);
  private static final int WRITES_PER_SEGMENT = 2;

  private final Cluster cluster;
  private final String transactionalId;

  private final List<String> compacted = new ArrayList<>();
  private final List<String> purged;
  private final Thread thread = new Thread(this::run, "freshspot-segments");
  private volatile boolean closed;
  private long wroteAt = System.currentTimeMillis();

  private boolean warned;

  public SegmentRoller(Cluster cluster, String instanceId, List<String> changelogs) {
    this.cluster = cluster;
    transactionalId = cluster.applicationId() + "-segments-" + instanceId;

    compacted.addAll(changelogs);
    compacted.add(cluster.name(Topic.HOTSPOTS));
    purged = List.of(cluster.name(InternalTopic.BY_USER), cluster.name(InternalTopic.BY_REGION));
    thread.setDaemon(true);
  }

  public void start() {
    thread.start();
  }

  private void run() {
    Admin admin = Admin.create(cluster.adminConfig());
    try {
      while (!closed) {
        Thread.sleep(LOOK_EVERY.toMillis());
        look(admin);
      }
    } catch (InterruptedException | InterruptException e) {
      LOG.debug("Stopped");
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  private void look(Admin admin) throws InterruptedException {
    Map<String, Config> configs = describe(admin);

    long pause =
        configs.values().stream()
            .mapToLong(config -> segmentMillis(config) / WRITES_PER_SEGMENT)
            .reduce(LONGEST_PAUSE.toMillis(), Math::min);
    if (System.currentTimeMillis() - wroteAt < pause) {
      return;
    }
    try {
      write();
      wroteAt = System.currentTimeMillis();
    } catch (KafkaException e) {
      if (!closed && !warned && !(e instanceof RetriableException)) {
        LOG.warn(
            "Old records may stay in quiet topics, since nothing can be written to roll their segments: {}",
            e.getMessage());
        warned = true;
      }
    }
  }

  /** The settings of the topics that exist and may be described. */
  private Map<String, Config> describe(Admin admin) throws InterruptedException {
    List<ConfigResource> topics =
        Stream.concat(compacted.stream(), purged.stream()).map(SegmentRoller::resource).toList();
    Map<String, Config> configs = new HashMap<>();
    for (var answer : admin.describeConfigs(topics).values().entrySet()) {
      try {
        configs.put(answer.getKey().name(), answer.getValue().get());
      } catch (ExecutionException e) {
        LOG.debug("{} is taken to have the usual settings", answer.getKey().name(), e);
      }
    }
    return configs;
  }

  private static long segmentMillis(Config config) {
    return Stream.of(TopicConfig.SEGMENT_MS_CONFIG, TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG)
        .map(config::get)
        .filter(entry -> entry != null && entry.value() != null)
        .mapToLong(entry -> Long.parseLong(entry.value()))
        .min()
        .orElse(Long.MAX_VALUE);
  }

  private static ConfigResource resource(String topic) {
    return new ConfigResource(ConfigResource.Type.TOPIC, topic);
  }

  private void write() {
    Map<String, Object> config = cluster.producerConfig();
    config.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, transactionalId);
    // If this process dies meanwhile, readers of these topics wait no longer than this.
    config.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, (int) TIMEOUT.toMillis());
    config.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, TIMEOUT.toMillis());
    Producer<byte[], byte[]> producer = new KafkaProducer<>(config);
    try {
      producer.initTransactions();
      sendToEachPartition(producer, purged);
      producer.commitTransaction();
      sendToEachPartition(producer, compacted);
      producer.abortTransaction();
    } finally {
      producer.close(TIMEOUT);
    }
  }

  // A failed send fails the commit, and the next attempt repeats it.
  @SuppressWarnings("FutureReturnValueIgnored")
  private static void sendToEachPartition(Producer<byte[], byte[]> producer, List<String> topics) {
    List<PartitionInfo> partitions =
        topics.stream().flatMap(topic -> producer.partitionsFor(topic).stream()).toList();
    producer.beginTransaction();
    for (PartitionInfo partition : partitions) {
      producer.send(
          new ProducerRecord<>(partition.topic(), partition.partition(), new byte[0], null));
    }
    producer.flush();
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
  }
}
