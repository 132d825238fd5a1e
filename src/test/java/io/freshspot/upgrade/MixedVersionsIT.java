package io.freshspot.upgrade;

import static io.freshspot.upgrade.CrowdEvents.HOME;
import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.wire.InternalTopic;
import java.nio.file.Path;
import java.util.List;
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
  private static final String TURNED_DOWN = "for non-subscribed topic";

  /** Standbys as in deploy/kubernetes. The session is shorter only to save time. */
  private static final String[] FLAGS = {
    "--set=partitions=2", "--set=num.standby.replicas=1", "--set=session.timeout.ms=6000"
  };

  @TempDir private Path dir;

  @Test
  void theReleaseStopsOrStallsBesideThisBuildAndNothingIsLost() throws Exception {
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

        ServeProcess restarted = site.start(release, "a", "mixed-a-release-again");
        awaitEndlessRebalance(restarted);
        newB.terminate();
        assertOnlyAStoreCanStopTheRelease(client);
        assertThat(restarted.awaitFailure()).contains(REFUSAL);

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

  /**
   * While this build leads the group, it hands the release a topic that the release does not know.
   * The release then turns down all its tasks, again and again, and nobody runs them.
   */
  private static void awaitEndlessRebalance(ServeProcess release) {
    release
        .await("it turns down its tasks three times")
        .until(
            () -> release.output().lines().filter(line -> line.contains(TURNED_DOWN)).count() >= 3);
  }

  private static void assertOnlyAStoreCanStopTheRelease(UpgradeClient client) throws Exception {
    for (InternalTopic topic : List.of(InternalTopic.BY_USER, InternalTopic.BY_REGION)) {
      assertThat(client.committed.unread(client.cluster.name(topic)))
          .as("unread records of %s", topic)
          .isEmpty();
    }
  }
}
