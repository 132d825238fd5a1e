package io.freshspot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.freshspot.local.LocalRegistry;
import io.freshspot.local.TestBroker;
import io.freshspot.stream.Service;
import io.freshspot.testing.FreePorts;
import io.freshspot.testing.LogSegments;
import io.freshspot.wire.Cluster;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.metadata.authorizer.StandardAuthorizer;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * A cluster that is somebody else's: with access rules, a policy on new topics, and nobody to
 * finish a hanging transaction.
 */
@EnabledIfSystemProperty(named = "freshspot.slow", matches = "true")
class ManagedClusterIT {
  private static final String PLAIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required ";
  private static final String USUAL_RIGHTS = "Create Describe Read Write Delete DescribeConfigs";

  @TempDir private Path folder;
  private final int open = FreePorts.free();
  private final int login = FreePorts.free();
  private final int controller = FreePorts.free();
  @AutoClose private LocalRegistry registry;
  @AutoClose private TestBroker broker;

  /** Forbids a setting without naming it. */
  public static final class NoSegmentTime implements CreateTopicPolicy {
    @Override
    public void validate(RequestMetadata topic) {
      if (topic.configs().containsKey("segment.ms")) {
        throw new PolicyViolationException("not on this plan");
      }
    }

    @Override
    public void configure(Map<String, ?> settings) {}

    @Override
    public void close() {}
  }

  @BeforeEach
  void start() {
    registry = LocalRegistry.start(folder.resolve("registry"), 0);
    startBroker();
  }

  private void startBroker() {
    Map<String, String> properties =
        new HashMap<>(TestBroker.node(0, List.of(open), List.of(controller)));
    properties.merge("listeners", ",LOGIN://127.0.0.1:" + login, String::concat);
    properties.put(
        "listener.security.protocol.map",
        "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT,LOGIN:SASL_PLAINTEXT");
    properties.put("sasl.enabled.mechanisms", "PLAIN");
    properties.put("listener.name.login.plain.sasl.jaas.config", PLAIN + "user_ACCOUNT=\"pass\";");
    properties.put("authorizer.class.name", StandardAuthorizer.class.getName());
    properties.put("super.users", "User:ANONYMOUS");
    properties.put("create.topic.policy.class.name", NoSegmentTime.class.getName());
    broker = new TestBroker(folder.resolve("kafka"), open, properties);
  }

  private Operator operator(boolean restricted) {
    Map<String, String> settings =
        new HashMap<>(Map.of(Cluster.SCHEMA_REGISTRY_URL, registry.url(), Cluster.PARTITIONS, "1"));
    settings.put(Cluster.BOOTSTRAP_SERVERS, "127.0.0.1:" + (restricted ? login : open));
    if (restricted) {
      settings.put("security.protocol", "SASL_PLAINTEXT");
      settings.put("sasl.mechanism", "PLAIN");
      settings.put("sasl.jaas.config", PLAIN + "username=\"ACCOUNT\" password=\"pass\";");
    }
    return new Operator(settings, folder);
  }

  /** Runs a finding's command as the cluster's owner. */
  private void mend(JsonNode finding) throws Exception {
    Operator.runTool(
        finding
            .required("command")
            .asText()
            .replace(login + " --command-config admin.properties", "" + open));
  }

  private void grantTopics() throws Exception {
    Operator.runTool(
        "kafka-acls.sh --bootstrap-server 127.0.0.1:"
            + open
            + " --add --allow-principal User:ACCOUNT --resource-pattern-type prefixed --topic freshspot"
            + (" " + USUAL_RIGHTS).replace(" ", " --operation "));
  }

  @Test
  void whatTheAccountMayNotDoIsFoundBeforeItIsTriedAndAHangingCommitIsNamed() throws Exception {
    try (Operator operator = operator(true);
        Operator owner = operator(false)) {
      assertThat(operator.doctor(2))
          .map(finding -> finding.get("subject").asText())
          .containsAll(operator.topics());
      grantTopics();
      Operator.await(() -> operator.doctor(2).size() == 2);
      for (JsonNode finding : operator.doctor(2)) {
        mend(finding);
      }
      Operator.await(() -> operator.run("doctor").status() == 0);

      Service service = operator.serve();
      assertThat(operator.setting("freshspot.checkins", "message.timestamp.type"))
          .isEqualTo("LogAppendTime");
      assertThat(operator.doctor(0))
          .isNotEmpty()
          .allMatch(finding -> finding.get("remedy").asText().contains("segment.ms"));
      operator.putTown();
      operator.checkIn(1, 0);
      operator.awaitUsers(1);

      // The account may not add partitions to the changelog.
      owner.addPartitions("freshspot.checkins", 2);
      Operator.await(() -> service.health().cause().contains("kafka-topics.sh"));
      mend(operator.doctor(1).get(0));
      owner.checkIn(2, 1);
      operator.awaitUsers(2);

      operator.stopForLong();
      assertThat(operator.run("reset").refusal())
          .contains("nothing was deleted", "lacks Delete on the group");
      assertThat(folder.resolve("state/freshspot")).isNotEmptyDirectory();

      loseTheLastMarkerOfTheOffsets();
      Service stuck = operator.launch();
      Operator.await(() -> stuck.health().cause().contains("hanging transaction"));
      assertThat(operator.doctor(1).get(0).get("command").asText()).contains("find-hanging");
      JsonNode named = owner.doctor(1).get(0);
      assertThat(named.get("subject").asText()).isEqualTo("__consumer_offsets-0");
      Operator.runCommandOf(named);
      Operator.await(() -> stuck.health().ready());

      anotherAccountsOldEventsAreOnlyAWarning(operator, owner);

      // No right is needed to delete a group that is gone.
      operator.stopForLong();
      owner.admin.deleteConsumerGroups(List.of("freshspot")).all().get();
      operator.run("reset").succeeded();
    }
  }

  private void anotherAccountsOldEventsAreOnlyAWarning(Operator operator, Operator owner)
      throws Exception {
    String topic = "freshspot.declines";
    Operator.runTool(
        "kafka-configs.sh --bootstrap-server 127.0.0.1:%d --alter --topic %s --add-config message.timestamp.type=CreateTime"
            .formatted(open, topic));
    Operator.await(() -> owner.setting(topic, "message.timestamp.type").equals("CreateTime"));
    Map<String, Object> config = owner.cluster.producerConfig();
    config.put("transactional.id", "backfill");
    try (KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(config)) {
      producer.initTransactions();
      producer.beginTransaction();
      long yesterday = System.currentTimeMillis() - Duration.ofDays(1).toMillis();
      producer.send(new ProducerRecord<>(topic, 0, yesterday, null, new byte[1])).get();
      assertThat(operator.doctor(0))
          .anyMatch(finding -> finding.get("problem").asText().contains("may be hanging"));
      producer.abortTransaction();
    }
  }

  private void loseTheLastMarkerOfTheOffsets() throws IOException {
    broker.close();
    boolean cut = false;
    while (!cut) {
      cut = LogSegments.cutLastBatch(folder.resolve("kafka/logs"), "__consumer_offsets-0");
    }
    startBroker();
  }
}
