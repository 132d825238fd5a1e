package io.freshspot.load;

import static io.freshspot.load.LoadBenchmark.report;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.wire.Cluster;
import io.freshspot.wire.InternalTopic;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.CheckIn;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;

/**
 * A small region's pace while another instance is stopped but keeps its tasks. Events pile up for a
 * region of that instance. The small region's own pass only through tasks of the running one, which
 * relies on users and regions being spread by Kafka's default hash of their ids.
 */
final class StalledInstanceLoad {
  private static final int PARTITIONS = 4;
  private static final String LONG_SESSION = "main.consumer.session.timeout.ms=240000";
  private static final String RUNNING = "running";
  private static final String STALLED = "stalled";

  private final MeasuredDeployment deployment;

  private StalledInstanceLoad(MeasuredDeployment deployment) {
    this.deployment = deployment;
  }

  /** The small region's selections a minute. */
  static double pace(LoadRun run) throws Exception {
    try (MeasuredDeployment deployment =
        new MeasuredDeployment(run, run.options().current(), "stall", PARTITIONS)) {
      return new StalledInstanceLoad(deployment).measure(run);
    }
  }

  private double measure(LoadRun run) throws Exception {
    MeasuredJvm running = deployment.serve(RUNNING, LONG_SESSION);
    MeasuredJvm stalled = deployment.serve(STALLED, LONG_SESSION);
    Cluster cluster = deployment.cluster;
    String checkIns = cluster.name(Topic.CHECKINS);
    String byUser = cluster.name(InternalTopic.BY_USER);
    String byRegion = cluster.name(InternalTopic.BY_REGION);
    deployment.await(
        Duration.ofMillis(250),
        () ->
            partitions(RUNNING, byRegion).size() == PARTITIONS / 2
                && partitions(STALLED, byRegion).size() == PARTITIONS / 2);
    int intake = partitions(RUNNING, checkIns).get(0);
    Consumer<CheckIn> sender = checkIn -> deployment.feed().send(checkIn, intake);
    Predicate<String> users = hashedTo(partitions(RUNNING, byUser));
    SmallRegion small =
        new SmallRegion(
            run, deployment, placement(partitions(RUNNING, byRegion), 0), sender, users);
    SmallRegion behind =
        new SmallRegion(
            run, deployment, placement(partitions(STALLED, byRegion), 1), sender, users);
    deployment.drain();
    stalled.freeze();
    double pace = small.pace("beside a stalled instance", tick -> behind.addUser());
    assertThat(partitions(STALLED, byRegion)).as("the stalled instance's tasks").isNotEmpty();
    report("the running instance: %s", running.log().incidents());
    return pace;
  }

  private static Placement placement(List<Integer> partitions, int east) {
    String region =
        Stream.iterate(0, i -> i + 1)
            .map(i -> "r" + i)
            .filter(hashedTo(partitions))
            .findFirst()
            .orElseThrow();
    return new Placement(region, region + "-", east);
  }

  private static Predicate<String> hashedTo(List<Integer> partitions) {
    assertThat(partitions).as("an instance's share of a stage").isNotEmpty();
    return id ->
        partitions.contains(Utils.toPositive(Utils.murmur2(id.getBytes(UTF_8))) % PARTITIONS);
  }

  private List<Integer> partitions(String instance, String topic) throws Exception {
    String group = deployment.cluster.applicationId();
    return deployment
        .admin
        .describeConsumerGroups(List.of(group))
        .all()
        .get()
        .get(group)
        .members()
        .stream()
        .filter(member -> member.groupInstanceId().orElse("").startsWith(instance))
        .flatMap(member -> member.assignment().topicPartitions().stream())
        .filter(partition -> partition.topic().equals(topic))
        .map(TopicPartition::partition)
        .toList();
  }
}
