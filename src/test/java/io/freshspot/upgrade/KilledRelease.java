package io.freshspot.upgrade;

import static io.freshspot.upgrade.UpgradeEvents.FIELDS;
import static io.freshspot.upgrade.UpgradeEvents.TOWN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.testing.Events;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.Selection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/**
 * The folder of {@code serve --local} as a release leaves it when its service is killed at work:
 * with full stores, records that wait for the registry, and unread records before every stage.
 *
 * @param sent the valid events that were sent to it
 * @param lastSelections the last selection of the town and of the fields
 */
record KilledRelease(Path folder, List<SpecificRecord> sent, List<Selection> lastSelections) {
  /** A region that published and was removed, so that only its sequence number is left. */
  static final String REMOVED_REGION = "removed";

  static final String UNUSABLE_CHECK_IN = "neither Avro nor JSON";

  /** Spares an instance that has lost its state folder the wait for its old session to end. */
  static final String SAME_INSTANCE = "--set=instance.id=upgraded";

  private static final String CHECKINS = "freshspot.checkins";
  private static final String BY_USER = "freshspot.internal.by-user";
  private static final String BY_REGION = "freshspot.internal.by-region";

  /**
   * The broker and the registry run in a process of their own, whose service idles on other topics.
   * A released broker that is killed within a commit can hang for good, whichever version reopens
   * it, and {@code --local} offers no way to put a proxy before its registry.
   */
  static KilledRelease create(FreshspotJar release, Path folder, Path idleState) throws Exception {
    String[] idle = {"--state-dir=" + idleState, "--set=topic.prefix=idle", "--set=partitions=1"};
    try (ServeProcess broker = ServeProcess.local("release-broker", release, folder, idle);
        RegistryOutageProxy proxy = new RegistryOutageProxy(broker.registryUrl())) {
      broker.awaitReady();
      KilledRelease killed;
      String state = "--state-dir=" + folder.resolve("state");
      try (ServeProcess service =
              ServeProcess.connected(
                  "release", release, broker.bootstrap(), proxy.url(), state, SAME_INSTANCE);
          UpgradeClient client = new UpgradeClient(service, broker.registryUrl(), List.of())) {
        service.awaitReady();
        fillStores(service, client);
        proxy.beginOutage();
        parkRecords(service, client);
        killAtWork(broker, service, client);
        killed =
            new KilledRelease(
                folder, client.sent(), List.of(client.latest(TOWN), client.latest(FIELDS)));
      }
      broker.terminate();
      return killed;
    }
  }

  private static void fillStores(ServeProcess service, UpgradeClient client) throws Exception {
    client.send(List.of(Events.region(REMOVED_REGION, 10, 10).build()));
    client.sendText(Topic.CHECKINS, UNUSABLE_CHECK_IN);
    for (List<SpecificRecord> batch :
        List.of(
            UpgradeEvents.regionsAndRoads(),
            UpgradeEvents.firstUsers(),
            UpgradeEvents.laterChanges())) {
      client.send(batch);
      client.awaitCity(TOWN);
      client.awaitCity(FIELDS);
    }
    client.awaitCity(REMOVED_REGION);
    client.removeRegion(REMOVED_REGION);
    service.await("the region is removed").until(() -> client.isRemoved(REMOVED_REGION));
  }

  private static void parkRecords(ServeProcess service, UpgradeClient client) throws Exception {
    List<SpecificRecord> events = UpgradeEvents.waitingForTheRegistry();
    client.sendWithNewSchemaIds(events);
    service
        .await("the records wait for the registry")
        .untilAsserted(
            () ->
                assertThat(service.metric("freshspot_parked_total"))
                    .isGreaterThanOrEqualTo(events.size()));
    // Until their offsets are committed, the next version would just read them from the topics.
    for (SpecificRecord event : events) {
      String topic = client.cluster.name(Events.topicOf(event));
      service.await(topic + " is read").until(() -> client.committed.unread(topic).isEmpty());
    }
  }

  /** Runs the service in short bursts, so that it is killed in the very state that was seen. */
  private static void killAtWork(ServeProcess broker, ServeProcess service, UpgradeClient client)
      throws Exception {
    CommittedRecords committed = client.committed;
    AtomicInteger batches = new AtomicInteger();
    service
        .await("both internal topics have unread records")
        .until(
            () -> {
              client.send(UpgradeEvents.traffic(batches.getAndIncrement()));
              service.signal("CONT");
              Thread.sleep(50);
              service.signal("STOP");
              return !committed.isTransactionEnding() && isBehindOnInternalTopics(committed);
            });
    client.send(UpgradeEvents.traffic(batches.get()));
    service.kill();
    broker.await("no transaction is ending").until(() -> !committed.isTransactionEnding());
    assertThat(committed.unread(CHECKINS)).as("unread input").isNotEmpty();
    assertThat(isBehindOnInternalTopics(committed)).as("unread internal records").isTrue();
  }

  /** Traffic for the fields comes only from the user stage, and for the town also from intake. */
  private static boolean isBehindOnInternalTopics(CommittedRecords committed) throws Exception {
    return !committed.unread(BY_USER).isEmpty()
        && committed.unread(BY_REGION).stream()
            .map(record -> new String(record.key(), UTF_8))
            .toList()
            .containsAll(List.of(TOWN, FIELDS));
  }

  /** Copies the folder, so that each test is the first to open what the release wrote. */
  Path copyTo(Path copy) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(folder.relativize(file)));
      }
    }
    return copy;
  }
}
