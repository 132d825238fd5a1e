package io.freshspot.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.freshspot.internal.RetryHeader;
import io.freshspot.wire.Cluster;
import io.freshspot.wire.ClusterAdmin;
import io.freshspot.wire.DeadLetters;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.DeadLetter;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Lists dead letters, and sends them to their topics again.
 *
 * <p>A retry commits the record together with a receipt, keyed by the record's origin, on a topic
 * of its own. So neither a crash, nor a second run, nor a reset makes a record go twice.
 */
public final class DeadLetterBox {
  /** What a retry did with a letter. */
  public enum Outcome {
    RETRIED,
    ALREADY_RETRIED,
    /** Only part of the original bytes was kept. */
    TRUNCATED,
    /** It names a topic that is no input of this deployment. */
    FOREIGN
  }

  private static final byte[] RECEIPT_VERSION = {1};
  private static final int LETTERS_PER_TRANSACTION = 500;

  private final Cluster cluster;
  private final String receipts;

  public DeadLetterBox(Cluster cluster) {
    this.cluster = cluster;
    receipts = cluster.name(Topic.DEAD_LETTERS) + "-retried";
  }

  /** Passes on the letters that are there now, oldest first within each partition. */
  public void forEach(Consumer<DeadLetter> sink) {
    try (TopicReader reader = new TopicReader(cluster, cluster.name(Topic.DEAD_LETTERS))) {
      reader.readToEnd(record -> sink.accept(reader.decode(Topic.DEAD_LETTERS, record)));
    }
  }

  /**
   * Sends the chosen letters' original records again, and counts the outcomes.
   *
   * @param again whether to send even those that an earlier retry sent
   */
  public Map<Outcome, Long> retry(Predicate<DeadLetter> chosen, boolean again) {
    Map<String, Object> config = cluster.producerConfig();
    // With one id for all, a retry fences off any other that is still running.
    config.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, cluster.applicationId() + "-retry");
    Producer<byte[], byte[]> producer = new KafkaProducer<>(config);
    try (TopicReader reader = new TopicReader(cluster, receipts)) {
      createReceiptsUnless(reader);
      producer.initTransactions();
      Run run = new Run(producer);
      if (!again) {
        reader.readToEnd(receipt -> run.done.add(TopicReader.keyOf(receipt)));
      }
      producer.beginTransaction();
      forEach(
          letter -> {
            if (chosen.test(letter)) {
              run.outcomes.merge(run.retry(letter), 1L, Long::sum);
            }
          });
      producer.commitTransaction();
      return run.outcomes;
    } finally {
      producer.close(Duration.ofSeconds(5));
    }
  }

  private void createReceiptsUnless(TopicReader reader) {
    if (reader.exists()) {
      return;
    }
    try (ClusterAdmin admin = new ClusterAdmin(cluster)) {
      admin.createCompactedTopic(receipts);
    }
    KafkaWaits.until(reader::exists, receipts + " to be created");
  }

  private final class Run {
    final Producer<byte[], byte[]> producer;
    final Set<String> done = new HashSet<>();
    final Map<Outcome, Long> outcomes = new EnumMap<>(Outcome.class);

    Run(Producer<byte[], byte[]> producer) {
      this.producer = producer;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failed send fails the commit.
    Outcome retry(DeadLetter letter) {
      if (cluster.topicNamed(letter.getTopic()).filter(Topic::isInput).isEmpty()) {
        return Outcome.FOREIGN;
      }
      if (letter.getTruncated()) {
        return Outcome.TRUNCATED;
      }
      String origin = letter.getTopic() + "/" + letter.getPartition() + "/" + letter.getOffset();
      if (!done.add(origin)) {
        return Outcome.ALREADY_RETRIED;
      }
      ProducerRecord<byte[], byte[]> record = DeadLetters.original(letter);
      if (record.headers().lastHeader(RetryHeader.NAME) == null) {
        // Otherwise it would count as sent after an opt-out or erasure that came in between.
        Instant sentAt = Objects.requireNonNullElse(letter.getSentAt(), letter.getTime());
        record.headers().add(RetryHeader.NAME, RetryHeader.value(sentAt.toEpochMilli()));
      }
      producer.send(record);
      producer.send(new ProducerRecord<>(receipts, origin.getBytes(UTF_8), RECEIPT_VERSION));
      if (done.size() % LETTERS_PER_TRANSACTION == 0) {
        producer.commitTransaction();
        producer.beginTransaction();
      }
      return Outcome.RETRIED;
    }
  }
}
