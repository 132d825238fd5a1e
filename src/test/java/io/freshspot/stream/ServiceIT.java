package io.freshspot.stream;

import static io.freshspot.testing.Events.checkIn;
import static io.freshspot.testing.Events.friends;
import static io.freshspot.testing.Events.refresh;
import static io.freshspot.testing.Events.road;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.freshspot.testing.Events;
import io.freshspot.testing.ExpectedCities;
import io.freshspot.testing.TestCluster;
import io.freshspot.wire.Cluster;
import io.freshspot.wire.Drain;
import io.freshspot.wire.InternalTopic;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.ClockKind;
import io.freshspot.wire.avro.Region;
import io.freshspot.wire.avro.Selection;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The service in this process, on a real broker. */
class ServiceIT {
  private static final Duration TIMEOUT = Duration.ofMinutes(2);

  @TempDir private Path stateDir;
  private final Cluster cluster = TestCluster.shared().newCluster();
  private final ExpectedCities expected = new ExpectedCities();
  private final List<Selection> selections = new ArrayList<>();

  @AutoClose
  private final KafkaProducer<byte[], byte[]> producer =
      new KafkaProducer<>(cluster.producerConfig());

  @AutoClose
  private final KafkaConsumer<byte[], byte[]> consumer =
      new KafkaConsumer<>(cluster.consumerConfig());

  @BeforeEach
  void aStreet() {
    cluster.createMissingTopics();
    String topic = cluster.name(Topic.HOTSPOTS);
    consumer.assign(List.of(new TopicPartition(topic, 0), new TopicPartition(topic, 1)));
    for (int j = 0; j < 9; j++) {
      send(
          road(
              "town",
              TopologyFixture.junction(j),
              TopologyFixture.junction(j + 1),
              TopologyFixture.START));
    }
  }

  @Test
  void aRestartedServiceGoesOnFromTheSameStateAndHotspots() {
    Instant now = Instant.now();
    Selection before;
    try (Service service = start()) {
      send(TopologyFixture.town().setK(1).setEverySeconds(1).build(), friends("x", "y", now));
      send(
          checkIn("x", now, TopologyFixture.junction(0)),
          checkIn("y", now, TopologyFixture.junction(9)));
      send(checkIn("z", now, TopologyFixture.junction(3)));
      before = awaitSelection(s -> s.getUsers() == 3 && s.getBaseline() == 2);
      assertThat(service.regions()).extracting(Region::getId).containsExactly("town");
      assertThat(service.roadValues("town").orElseThrow().users()).isEqualTo(3);
    }
    expected.assertDescribed(before);
    assertThat(before.getHotspots().get(0).getUser()).isEqualTo("z");

    // A cold run would pick this user: the same gain, and a smaller id.
    send(checkIn("a", now, TopologyFixture.junction(6)));
    try (Service service = start()) {
      Selection after = awaitSelection(s -> s.getUsers() == 4);
      expected.assertDescribed(after);
      assertThat(after.getHotspots().get(0).getUser()).isEqualTo("z");
      assertThat(after.getSequence()).isEqualTo(before.getSequence() + 1);
      await().atMost(TIMEOUT).until(() -> service.health().ready());
    }
  }

  @Test
  void afterAStopLongerThanFreshTheBacklogIsReadBeforeAnyoneExpires() throws Exception {
    Instant old = Instant.now().minusSeconds(3600);
    try (Service service = start()) {
      send(TopologyFixture.town().setK(1).setClock(ClockKind.MANUAL).setFreshSeconds(600).build());
      send(
          checkIn("z", old, TopologyFixture.junction(3)),
          checkIn("y", old, TopologyFixture.junction(0)));
      try (Drain drain = new Drain(cluster)) {
        await().atMost(TIMEOUT).until(() -> service.routes("town"));
        producer.flush();
        assertThat(drain.awaitIdle(TIMEOUT)).isTrue();
      }
      send(refresh("town", old));
      assertThat(awaitSelection(s -> true).getAdded()).containsExactly("z");
    }

    // On the wall clock, the stored check-ins are an hour old; the newer ones are at the very end.
    send(TopologyFixture.town().setK(1).setFreshSeconds(600).build());
    for (int i = 0; i < 30_000; i++) {
      send(checkIn("passer-by" + i % 100, old.plusMillis(i), TopologyFixture.junction(5)));
    }
    send(
        checkIn("z", Instant.now(), TopologyFixture.junction(3)),
        checkIn("a", Instant.now(), TopologyFixture.junction(6)));
    try (Service unused = start()) {
      Selection next = awaitSelection(s -> s.getSequence() == 2);
      assertThat(next.getUsers()).isEqualTo(2);
      assertThat(next.getRemoved()).isEmpty();
    }
  }

  @Test
  void aBugStopsTheServiceLoudlyAndFailsLiveness() throws Exception {
    try (Service service = start()) {
      byte[] key = "a".getBytes(UTF_8);
      producer
          .send(new ProducerRecord<>(cluster.name(InternalTopic.BY_USER), key, new byte[] {99}))
          .get();
      await().atMost(TIMEOUT).until(() -> !service.health().live());
      assertThat(service.awaitFailure().orElseThrow()).hasStackTraceContaining("format version 99");
    }
  }

  @Test
  void aLaterReleasesRecordInTheDirectoryIsNamedAtTheStart() throws Exception {
    String directory = cluster.name(InternalTopic.DIRECTORY);
    producer.send(new ProducerRecord<>(directory, "town".getBytes(UTF_8), new byte[] {99})).get();
    try (Service service =
        new Service(cluster, ServiceConfig.of(stateDir, "older"), new SimpleMeterRegistry())) {
      assertThatThrownBy(service::start).hasMessageContaining("run a newer one");
    }
  }

  @Test
  void abortedRecordsAtTheEndOfATopicAreNoBacklog() {
    Map<String, Object> config = cluster.producerConfig();
    config.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, cluster.applicationId() + "-aborting");
    try (KafkaProducer<byte[], byte[]> aborting = new KafkaProducer<>(config)) {
      aborting.initTransactions();
      aborting.beginTransaction();
      var unusedAck =
          aborting.send(Events.encode(cluster, friends("a", "b", TopologyFixture.START)));
      aborting.flush();
      aborting.abortTransaction();
    }
    try (Drain drain = new Drain(cluster)) {
      producer.flush();
      assertThat(drain.await(Duration.ofSeconds(2))).as("the roads are unread").isFalse();
      try (Service unused = start()) {
        assertThat(drain.await(TIMEOUT)).isTrue();
      }
    }
  }

  private Service start() {
    producer.flush();
    Service service =
        new Service(cluster, ServiceConfig.of(stateDir, "one"), new SimpleMeterRegistry());
    service.start();
    return service;
  }

  private void send(SpecificRecord... events) {
    for (SpecificRecord event : events) {
      expected.add(event);
      var unusedAck = producer.send(Events.encode(cluster, event));
    }
  }

  private Selection awaitSelection(Predicate<Selection> wanted) {
    await()
        .pollInSameThread()
        .atMost(TIMEOUT)
        .until(
            () -> {
              for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
                selections.add(
                    cluster.codec(Topic.HOTSPOTS).decode(record.value(), record.headers()));
              }
              return selections.stream().anyMatch(wanted);
            });
    return selections.stream().filter(wanted).findFirst().orElseThrow();
  }
}
