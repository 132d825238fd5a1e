package io.freshspot.upgrade;

import static io.freshspot.upgrade.CrowdEvents.HOME;
import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.wire.InternalTopic;
import java.nio.file.Path;
import java.util.List;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * One of two instances of the release is replaced and the other restarted, as in a rolling update.
 */
@EnabledIfSystemProperty(named = FreshspotJar.RELEASE_PROPERTY, matches = ".+")
class MixedVersionsIT {
  private static final int USERS = 100;
  private static final String REFUSAL = "run a newer one";

  /** The release does not print the cause when the directory stops it from starting. */
  private static final String REFUSAL_AT_START = "during initialization of GlobalStreamThread";

  /** Standbys as in deploy/kubernetes. The session is shorter only to save time. */
  private static final String[] FLAGS = {
    "--set=partitions=2", "--set=num.standby.replicas=1", "--set=session.timeout.ms=6000"
  };

  @TempDir private Path dir;

  @Test
  void theReleaseStopsBesideThisBuildAndNothingIsLost() throws Exception {
    FreshspotJar release = FreshspotJar.release(dir);
    FreshspotJar current = FreshspotJar.current(dir);
    try (UpgradeSite site = new UpgradeSite(dir, FLAGS)) {
      ServeProcess oldA = site.start(release, "a", "mixed-a-release");
      ServeProcess oldB = site.start(release, "b", "mixed-b-release");
      oldA.awaitReady();
      oldB.awaitReady();
      try (UpgradeClient client = new UpgradeClient(oldA, oldA.registryUrl(), List.of())) {
        CrowdScenario crowd = CrowdScenario.load(client, USERS);

        crowd.sendTraffic();
        oldB.terminate();
        ServeProcess newB = site.start(current, "b", "mixed-b");
        client.turnTo(newB);
        newB.await("the release stops")
            .until(
                () -> {
                  crowd.sendTraffic();
                  return !oldA.isAlive();
                });
        assertThat(oldA.awaitFailure()).contains(REFUSAL);

        // The new instance takes over all tasks once the other's session has ended.
        client.drain();
        client.awaitCity(HOME);
        client.drain();

        assertThat(site.start(release, "a", "mixed-a-release-again").awaitFailure())
            .contains(REFUSAL_AT_START);

        newB.terminate();
        leaveOnlyTheStoresToStopTheRelease(client);
        assertThat(site.start(release, "a", "mixed-a-release-alone").awaitFailure())
            .contains(REFUSAL);

        crowd.sendTraffic();
        ServeProcess newA = site.start(current, "a", "mixed-a");
        ServeProcess lastB = site.start(current, "b", "mixed-b-again");
        client.turnTo(newA);
        newA.awaitReady();
        lastB.awaitReady();
        crowd.sendTraffic();
        crowd.assertNothingIsLostOrRepeated();
        lastB.awaitReady();
      }
    }
  }

  /** Deletes the guard in the directory, which the stores' own guards stand behind. */
  private static void leaveOnlyTheStoresToStopTheRelease(UpgradeClient client) throws Exception {
    try (KafkaProducer<byte[], byte[]> producer =
        new KafkaProducer<>(client.cluster.producerConfig())) {
      producer
          .send(
              new ProducerRecord<>(client.cluster.name(InternalTopic.DIRECTORY), new byte[0], null))
          .get();
    }
    for (InternalTopic topic : List.of(InternalTopic.BY_USER, InternalTopic.BY_REGION)) {
      assertThat(client.committed.unread(client.cluster.name(topic)))
          .as("unread records of %s", topic)
          .isEmpty();
    }
  }
}
