package io.freshspot.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.freshspot.wire.config.ClusterSettings;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClusterTest {
  @ParameterizedTest
  @CsvSource({
    "'', freshspot.dead-letters, freshspot",
    "acme, acme.dead-letters, acme",
    "acme., acme.dead-letters, acme",
    "team_a-, team_a-dead-letters, team_a"
  })
  void thePrefixNamesTopicsAndTheApplication(String prefix, String topic, String application) {
    Cluster cluster = new Cluster(Map.of(Cluster.TOPIC_PREFIX, prefix));

    assertThat(cluster.name(Topic.DEAD_LETTERS)).isEqualTo(topic);
    assertThat(cluster.topicNamed(topic)).contains(Topic.DEAD_LETTERS);
    assertThat(cluster.applicationId()).isEqualTo(application);
  }

  @Test
  void kafkasKeysPassThroughAndTheRegistrysDoNot() {
    Cluster cluster =
        new Cluster(
            Map.of(
                "client.id", "all",
                "producer.client.id", "writer",
                "isolation.level", "read_uncommitted",
                "group.instance.id", "service-0",
                "basic.auth.user.info", "me:secret",
                "replication.factor", "3"));

    assertThat(cluster.producerConfig()).containsEntry("client.id", "writer");
    assertThat(cluster.consumerConfig())
        .containsEntry("client.id", "all")
        .containsEntry("isolation.level", "read_committed")
        .doesNotContainKeys("group.instance.id", "basic.auth.user.info", "replication.factor");
    assertThat(cluster.streamsConfig())
        .containsEntry("group.instance.id", "service-0")
        .containsEntry("replication.factor", 3)
        .containsEntry("application.id", "freshspot");
  }

  @ParameterizedTest
  @CsvSource({
    "topic.prefix, a/b",
    "partitions, 0",
    "replication.factor, many",
    "bootstrap.servers, ','",
    "schema.registry.url, localhost:8081",
    "schema.registry.url, http://localhost:65536",
    "schema.registry.url, http://me:s3cret word@localhost",
    "schema.registry.url, http://me:12/s3cret@localhost",
    "schema.registry.url, http://me:12#s3cret@localhost",
    "bearer.auth.token, s3cret word"
  })
  void aBadSettingIsNamedAndNoSecretQuoted(String key, String value) {
    assertThatExceptionOfType(ClusterException.class)
        .isThrownBy(() -> new Cluster(Map.of(key, value)))
        .withMessageContaining(key)
        .withMessageNotContaining("s3cret");
  }

  @Test
  void secretsAreBlankedOutOfALibrarysMessage() {
    ClusterSettings settings =
        new ClusterSettings(
            Map.of(
                "ssl.key.password", "one",
                "basic.auth.user.info", "me:two",
                "sasl.jaas.config", "Module required password=\"three\";"));

    assertThat(
            settings.cause(new RuntimeException(new IllegalStateException("one two three four"))))
        .isEqualTo("[hidden] [hidden] [hidden] four");
  }
}
