package io.freshspot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.local.LocalRegistry;
import io.freshspot.local.TestBroker;
import io.freshspot.stream.Service;
import io.freshspot.testing.FreePorts;
import io.freshspot.wire.Cluster;
import io.freshspot.wire.ClusterAdmin;
import io.freshspot.wire.Finding;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** A start while a partition that the service needs has no leader. */
@EnabledIfSystemProperty(named = "freshspot.slow", matches = "true")
class OfflinePartitionIT {
  private static final String LETTERS = "freshspot.dead-letters";

  @TempDir private Path folder;
  private final int first = FreePorts.free();
  private final int second = FreePorts.free();
  private final Map<String, String> firstNode =
      TestBroker.node(0, List.of(first), List.of(FreePorts.free()));

  private TestBroker startSecondBroker() {
    Map<String, String> properties = new HashMap<>(firstNode);
    properties.put("node.id", "2");
    properties.put("process.roles", "broker");
    properties.put("listeners", "CLIENT://127.0.0.1:" + second);
    return new TestBroker(folder.resolve("second"), second, properties);
  }

  @Test
  void itWaitsAndSaysWhy() throws Exception {
    try (LocalRegistry registry = LocalRegistry.start(folder.resolve("registry"), 0);
        TestBroker broker = new TestBroker(folder.resolve("first"), first, firstNode);
        Operator operator =
            new Operator(
                new HashMap<>(
                    Map.of(
                        Cluster.BOOTSTRAP_SERVERS,
                        broker.bootstrap(),
                        Cluster.SCHEMA_REGISTRY_URL,
                        registry.url(),
                        Cluster.PARTITIONS,
                        "1")),
                folder)) {
      try (TestBroker unused = startSecondBroker()) {
        operator
            .admin
            .createTopics(List.of(new NewTopic(LETTERS, Map.of(0, List.of(2)))))
            .all()
            .get();
      }
      Operator.await(() -> operator.run("doctor").status() == 1);
      assertThat(operator.doctor(1).get(0).get("subject").asText()).isEqualTo(LETTERS + "-0");

      Service service = operator.prepare();
      CompletableFuture<Void> start = CompletableFuture.runAsync(service::start);
      Operator.await(() -> service.health().cause().contains(LETTERS + "-0: it has no leader"));
      try (TestBroker unused = startSecondBroker()) {
        assertThat(start).succeedsWithin(Duration.ofMinutes(2));
        Operator.await(() -> service.health().ready());
        operator.stop();
      }
    }
  }

  @Test
  void aGroupThatNoBrokerCanCoordinateIsNamed() {
    Map<String, String> properties = new HashMap<>(firstNode);
    properties.put("offsets.topic.replication.factor", "3");
    try (TestBroker broker = new TestBroker(folder.resolve("first"), first, properties);
        ClusterAdmin admin =
            new ClusterAdmin(
                new Cluster(
                    Map.of(
                        Cluster.BOOTSTRAP_SERVERS,
                        broker.bootstrap(),
                        Cluster.SCHEMA_REGISTRY_URL,
                        "http://127.0.0.1:" + second)))) {
      ClusterAdmin.Snapshot snapshot = admin.snapshot();
      assertThat(snapshot.check())
          .singleElement()
          .satisfies(
              finding -> assertThat(finding.severity()).isEqualTo(Finding.Severity.BLOCKED),
              finding -> assertThat(finding.remedy()).contains("offsets.topic.replication.factor"));
      // Waiting for the coordinator again would take 15 seconds.
      assertThat(CompletableFuture.supplyAsync(snapshot::hangingTransactions))
          .succeedsWithin(Duration.ofSeconds(10))
          .isEqualTo(List.of());
    }
  }
}
