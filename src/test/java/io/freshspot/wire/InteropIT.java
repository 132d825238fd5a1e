package io.freshspot.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.testing.ChildProcess;
import io.freshspot.testing.Events;
import io.freshspot.testing.TestCluster;
import io.freshspot.wire.avro.CheckIn;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The service with Confluent's own Python client, from the packages that {@code .ci/run} lists. */
@EnabledIfSystemProperty(named = "freshspot.interop", matches = "true")
class InteropIT {
  @TempDir Path dir;
  private Cluster cluster;
  private OneJunctionService city;

  @BeforeEach
  void start() {
    cluster = TestCluster.shared().newCluster();
    city = new OneJunctionService(cluster, dir);
  }

  @AfterEach
  void stop() {
    city.close();
  }

  @Test
  void aCheckInFromConfluentsClientChangesTheSelectionThatItReads() throws Exception {
    try (ChildProcess python =
        python(
            "src/test/resources/io/freshspot/wire/confluent_client.py",
            cluster.bootstrap(),
            TestCluster.shared().registryUrl(),
            cluster.applicationId())) {
      // At an arm, a hotspot tells the other user of one road; at the centre, all learn of four.
      assertThat(python.awaitSuccess().lines().filter(line -> line.startsWith("cross ")))
          .satisfiesExactly(
              first -> assertThat(first).startsWith("cross 2 1.5 "),
              second ->
                  assertThat(second).isEqualTo("cross 3 4.0 [[\"\\u6771\\u4eac\", \"centre\"]]"));
    }
  }

  @Test
  void theExampleBroadcasterFollowsAHotspotFromStartToEnd() throws IOException {
    try (ChildProcess broadcaster =
        python(
            "docs/examples/broadcaster.py",
            "--bootstrap=" + cluster.bootstrap(),
            "--registry=" + TestCluster.shared().registryUrl(),
            "--prefix=" + cluster.applicationId())) {
      city.send(Events.checkIn("u1", Instant.now(), OneJunctionService.NORTH));
      city.send(Events.checkIn("u2", Instant.now(), OneJunctionService.CENTRE));
      broadcaster.awaitOutput("'cross': ask 'u2' to report from ['centre']");

      city.send(new CheckIn("u2", Instant.now(), 10.0, 20.0, null, "no queue"));
      broadcaster.awaitOutput("'cross': tell everyone 'no queue' at 10.0, 20.0");

      city.send(
          new ProducerRecord<>(cluster.name(Topic.REGIONS), SampleRecords.utf8("cross"), null));
      broadcaster.awaitOutput("'cross': thank 'u2', who can stop");
    }
  }

  /** Debian's packages install for the system's Python, whichever one is first on the path. */
  private static ChildProcess python(String... arguments) throws IOException {
    List<String> command = new ArrayList<>(List.of("/usr/bin/python3"));
    command.addAll(List.of(arguments));
    return new ChildProcess(command);
  }
}
