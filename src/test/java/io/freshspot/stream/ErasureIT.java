package io.freshspot.stream;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.freshspot.client.DeadLetterBox;
import io.freshspot.client.Regions;
import io.freshspot.client.Selections;
import io.freshspot.client.Sender;
import io.freshspot.local.LocalRegistry;
import io.freshspot.local.TestBroker;
import io.freshspot.testing.Events;
import io.freshspot.wire.Cluster;
import io.freshspot.wire.Drain;
import io.freshspot.wire.Topic;
import io.freshspot.wire.Validation;
import io.freshspot.wire.avro.CheckIn;
import io.freshspot.wire.avro.MapKind;
import io.freshspot.wire.avro.RoadEnd;
import io.freshspot.wire.avro.Selection;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Erasure on a real broker, whose files are searched. */
@EnabledIfSystemProperty(named = "freshspot.slow", matches = "true")
class ErasureIT {
  private static final Duration TIMEOUT = Duration.ofMinutes(2);
  private static final double HER_LAT = 48.801234567;
  private static final String HER_NOTE = "what she wrote";

  @TempDir private Path dir;
  @AutoClose private TestBroker broker;
  @AutoClose private LocalRegistry registry;
  private Cluster cluster;

  @BeforeEach
  void startABrokerThatCleansOften() {
    broker =
        new TestBroker(
            dir.resolve("kafka"),
            0,
            Map.of(
                "log.retention.check.interval.ms",
                "500",
                "log.cleaner.backoff.ms",
                "500",
                "log.initial.task.delay.ms",
                "0",
                "log.segment.delete.delay.ms",
                "100"));
    registry = LocalRegistry.start(dir.resolve("registry"), 0);
    cluster =
        new Cluster(
            Map.of(
                Cluster.BOOTSTRAP_SERVERS,
                broker.bootstrap(),
                Cluster.SCHEMA_REGISTRY_URL,
                registry.url(),
                Cluster.PARTITIONS,
                "2"));
    cluster.createMissingTopics();
  }

  private Service serve() {
    Service service =
        new Service(
            cluster, ServiceConfig.of(dir.resolve("state"), "erasure"), new SimpleMeterRegistry());
    service.start();
    return service;
  }

  @Test
  void herCoordinatesAndNotesLeaveEveryTopicOfAQuietCluster() throws Exception {
    try (Sender sender = new Sender(cluster);
        Selections selections = new Selections(cluster, "town");
        Admin admin = Admin.create(cluster.adminConfig())) {
      // As in a deployment whose topics an earlier release made.
      alter(
          admin,
          cluster.name(Topic.HOTSPOTS),
          AlterConfigOp.OpType.DELETE,
          Map.of("max.compaction.lag.ms", ""));
      new Regions(cluster, region -> {})
          .put(
              TopologyFixture.town()
                  .setMap(MapKind.CELLS)
                  .setAskSeconds(600)
                  .setHops(1)
                  .setEverySeconds(1)
                  .build(),
              sender);
      // Too far ahead when it is sent, though no longer when it is read.
      cluster.registerSchemas();
      Instant sent = Instant.now();
      CheckIn refused = checkIn(sent.plus(Validation.MAX_AHEAD).plusSeconds(3));
      sender.checkIn(refused);
      sender.flush();
      await().until(() -> Instant.now().isAfter(sent.plusSeconds(3)));

      try (Service service = serve();
          Drain drain = new Drain(cluster)) {
        await().atMost(TIMEOUT).until(() -> service.routes("town"));
        sender.checkIn(Events.checkIn("other", Instant.now(), new RoadEnd("", 48.85, 2.3)));
        IntStream.range(1, 4)
            .forEach(
                step ->
                    sender.checkIn(
                        Events.checkIn(
                            "her",
                            Instant.now().minusSeconds(step),
                            new RoadEnd("", HER_LAT + step * 0.001, 2.3))));
        sender.checkIn(checkIn(Instant.now()));
        assertThat(selections.await(TIMEOUT, next -> next.getAdded().contains("her"))).isPresent();
        sender.checkIn(checkIn(Instant.now()));
        sender.flush();
        assertThat(drain.await(TIMEOUT)).isTrue();
        assertThat(topicsWithHerData())
            .contains(
                "freshspot.checkins",
                "freshspot.dead-letters",
                "freshspot.internal.by-user",
                "freshspot.internal.by-region",
                "freshspot-user-records-changelog",
                "freshspot-region-records-changelog");

        sender.forget("her", Instant.now());
        sender.flush();
        assertThat(selections.await(TIMEOUT, next -> next.getUsers() == 1)).isPresent();
        // The retry is accepted now, but counts as sent before the erasure.
        assertThat(new DeadLetterBox(cluster).retry(letter -> true, false))
            .containsEntry(DeadLetterBox.Outcome.RETRIED, 1L);
        assertThat(drain.await(TIMEOUT)).isTrue();

        await()
            .atMost(TIMEOUT)
            .until(
                () -> setting(admin, cluster.name(Topic.HOTSPOTS), "max.compaction.lag.ms"),
                "604800000"::equals);
        shortenEveryLimit(admin);
        await()
            .atMost(TIMEOUT)
            .pollInterval(Duration.ofMillis(500))
            .untilAsserted(() -> assertThat(topicsWithHerData()).isEmpty());
        await()
            .atMost(TIMEOUT)
            .pollInterval(Duration.ofMillis(500))
            .untilAsserted(
                () ->
                    assertThat(history())
                        .singleElement()
                        .extracting(Selection::getUsers)
                        .isEqualTo(1));
        assertThat(service.health().ready()).isTrue();
      }
    }
  }

  private static CheckIn checkIn(Instant time) {
    return CheckIn.newBuilder()
        .setUser("her")
        .setTime(time)
        .setLat(HER_LAT)
        .setLon(2.3)
        .setNote(HER_NOTE)
        .build();
  }

  private List<Selection> history() {
    List<Selection> all = new ArrayList<>();
    try (Selections selections = new Selections(cluster, "town")) {
      selections.history(all::add);
    }
    return all;
  }

  /** Brings each limit in time that a topic has down to seconds, and adds none. */
  private static void shortenEveryLimit(Admin admin) throws Exception {
    for (String topic : admin.listTopics().names().get()) {
      Map<String, String> shorter = new HashMap<>();
      for (String key : List.of("segment.ms", "retention.ms", "max.compaction.lag.ms")) {
        long millis = Long.parseLong(setting(admin, topic, key));
        if (millis > 0 && millis <= Duration.ofDays(7).toMillis()) {
          shorter.put(key, "3000");
        }
      }
      alter(admin, topic, AlterConfigOp.OpType.SET, shorter);
    }
  }

  private static String setting(Admin admin, String topic, String key) throws Exception {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    return admin.describeConfigs(List.of(resource)).all().get().get(resource).get(key).value();
  }

  private static void alter(
      Admin admin, String topic, AlterConfigOp.OpType how, Map<String, String> settings)
      throws Exception {
    List<AlterConfigOp> changes =
        settings.entrySet().stream()
            .map(
                setting ->
                    new AlterConfigOp(new ConfigEntry(setting.getKey(), setting.getValue()), how))
            .toList();
    admin
        .incrementalAlterConfigs(
            Map.of(new ConfigResource(ConfigResource.Type.TOPIC, topic), changes))
        .all()
        .get();
  }

  /** Searches for her note, and for her latitude as the stores and as Avro write it. */
  private Set<String> topicsWithHerData() throws IOException {
    List<String> traces = new ArrayList<>(List.of(HER_NOTE));
    for (ByteOrder order : List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)) {
      traces.add(
          new String(ByteBuffer.allocate(8).order(order).putDouble(HER_LAT).array(), ISO_8859_1));
    }
    Set<String> topics = new TreeSet<>();
    for (File partition : dir.resolve("kafka/logs").toFile().listFiles(File::isDirectory)) {
      for (File segment : partition.listFiles(file -> file.getName().contains(".log"))) {
        try {
          if (traces.stream().anyMatch(Files.readString(segment.toPath(), ISO_8859_1)::contains)) {
            topics.add(partition.getName().replaceFirst("-\\d+$", ""));
          }
        } catch (NoSuchFileException renamedMeanwhile) {
          return topicsWithHerData();
        }
      }
    }
    return topics;
  }
}
