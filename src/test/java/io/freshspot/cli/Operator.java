package io.freshspot.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.freshspot.client.Deployment;
import io.freshspot.client.Selections;
import io.freshspot.internal.LoggedStore;
import io.freshspot.stream.Service;
import io.freshspot.stream.ServiceConfig;
import io.freshspot.testing.ChildProcess;
import io.freshspot.wire.Cluster;
import io.freshspot.wire.InternalTopic;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.Selection;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.utils.internals.Exit;
import org.apache.kafka.tools.AclCommand;
import org.apache.kafka.tools.ConfigCommand;
import org.apache.kafka.tools.TopicCommand;
import org.apache.kafka.tools.TransactionsCommand;

/** Runs one deployment as its operator would: through the commands, and through Kafka's tools. */
final class Operator implements AutoCloseable {
  private static final Map<String, Class<?>> TOOLS =
      Map.of(
          "kafka-configs.sh", ConfigCommand.class,
          "kafka-topics.sh", TopicCommand.class,
          "kafka-acls.sh", AclCommand.class,
          "kafka-transactions.sh", TransactionsCommand.class);

  final Cluster cluster;
  final Admin admin;
  final MeterRegistry meters = new SimpleMeterRegistry();
  private final Path folder;
  private Service service;

  Operator(Map<String, String> settings, Path folder) {
    settings.put("session.timeout.ms", "3000");
    settings.put("heartbeat.interval.ms", "300");
    cluster = new Cluster(settings);
    admin = Admin.create(cluster.adminConfig());
    this.folder = folder;
  }

  CommandResult run(Object... args) {
    List<Object> all = new ArrayList<>(List.of(args));
    cluster.settings().forEach((key, value) -> all.addAll(List.of("--set", key + "=" + value)));
    all.addAll(List.of("--set", "state.dir=" + folder.resolve("state")));
    return CommandResult.of(all.toArray());
  }

  /** What {@code doctor} finds, which must end with this status. */
  List<JsonNode> doctor(int status) {
    CommandResult result = run("doctor");
    assertThat(result.status()).as("%s%s", result.out(), result.err()).isEqualTo(status);
    return result.out().lines().map(CommandResult::parse).toList();
  }

  /**
   * Runs a finding's command, split into words by a real shell, with the class that Kafka's script
   * of that name runs.
   */
  static void runCommandOf(JsonNode finding) throws Exception {
    runTool(finding.required("command").asText());
  }

  static void runTool(String command) throws Exception {
    List<String> words;
    try (ChildProcess shell = new ChildProcess(List.of("sh", "-c", "printf '%s\\n' " + command))) {
      words = shell.awaitSuccess().lines().toList();
    }
    assertThat(TOOLS).containsKey(words.get(0));
    int[] status = {0};
    PrintStream out = System.out;
    Exit.setExitProcedure((code, message) -> status[0] = code);
    System.setOut(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8));
    try {
      TOOLS
          .get(words.get(0))
          .getMethod("main", String[].class)
          .invoke(null, (Object) words.stream().skip(1).toArray(String[]::new));
    } finally {
      System.setOut(out);
      Exit.resetExitProcedure();
    }
    assertThat(status[0]).as("the status of %s", command).isZero();
  }

  /** Makes an instance, which the caller starts. */
  Service prepare() {
    meters.clear();
    service = new Service(cluster, ServiceConfig.of(folder.resolve("state"), "test"), meters);
    return service;
  }

  /** Starts an instance, which need not become ready. */
  Service launch() {
    prepare().start();
    return service;
  }

  Service serve() {
    launch();
    await(() -> service.health().ready());
    return service;
  }

  void stop() {
    if (service != null) {
      service.close();
      service = null;
    }
  }

  /** Stops the instance, and ends its session. */
  void stopForLong() {
    stop();
    try (Deployment deployment = new Deployment(cluster)) {
      deployment.evictInstances();
    }
  }

  void putTown() {
    run("region", "put", "town", "--bounds", "48,2,49,3", "--k", "1", "--every", "1s").succeeded();
  }

  /** Each user has a cell of her own, next to that of the one before. */
  void checkIn(int user, int partition) {
    String json =
        "{\"user\":\"u%d\",\"time\":%d,\"lat\":%s,\"lon\":2.3}"
            .formatted(user, System.currentTimeMillis(), 48.8 + user * 0.0025);
    send(Topic.CHECKINS, partition, json);
  }

  void send(Topic<?> topic, int partition, String value) {
    try (KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(cluster.producerConfig())) {
      assertThat(
              producer.send(
                  new ProducerRecord<>(
                      cluster.name(topic), partition, null, value.getBytes(UTF_8))))
          .succeedsWithin(Duration.ofMinutes(1));
    }
  }

  Selection awaitUsers(int users) {
    try (Selections selections = new Selections(cluster, "town")) {
      return selections.latest().stream()
          .filter(latest -> latest.getUsers() == users)
          .findAny()
          .or(() -> selections.await(Duration.ofMinutes(2), next -> next.getUsers() == users))
          .orElseThrow();
    }
  }

  void addPartitions(String topic, int total) throws Exception {
    admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(total))).all().get();
    await(
        () ->
            admin
                    .describeTopics(List.of(topic))
                    .allTopicNames()
                    .get()
                    .get(topic)
                    .partitions()
                    .size()
                == total);
  }

  String changelog(LoggedStore store) {
    return store.changelog(cluster.applicationId());
  }

  String setting(String topic, String key) throws Exception {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    return admin.describeConfigs(List.of(resource)).all().get().get(resource).get(key).value();
  }

  /** The changelogs and every topic with the prefix. */
  List<String> topics() {
    return Stream.of(
            Topic.ALL.stream().map(cluster::name),
            Stream.of(InternalTopic.values()).map(cluster::name),
            Service.changelogTopics(cluster).stream())
        .flatMap(names -> names)
        .toList();
  }

  static void await(Callable<Boolean> condition) {
    InProcessService.eventually().until(condition);
  }

  @Override
  public void close() {
    stop();
    admin.close(Duration.ZERO);
  }
}
