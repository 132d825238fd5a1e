package io.freshspot.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.freshspot.local.TestBroker;
import io.freshspot.testing.ChildProcess;
import io.freshspot.testing.FreePorts;
import io.freshspot.wire.registry.StubRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One broker with a listener for SASL over TLS, one for mutual TLS, and one for bare SASL. */
class KafkaSecurityIT {
  private static final String PLAIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required ";
  private static final String PASSWORD = "right-s3cret";

  private static final int SASL_SSL = FreePorts.free();
  private static final int SSL = FreePorts.free();
  private static final int SASL = FreePorts.free();

  private static TestCertificate identity;
  private static TestBroker broker;

  @BeforeAll
  static void start(@TempDir Path dir) throws Exception {
    identity = TestCertificate.create(dir);
    int client = FreePorts.free();
    Map<String, String> properties =
        new HashMap<>(TestBroker.node(0, List.of(client), List.of(FreePorts.free())));
    properties.merge(
        "listeners",
        ",BOTH://127.0.0.1:%d,TLS://127.0.0.1:%d,LOGIN://127.0.0.1:%d"
            .formatted(SASL_SSL, SSL, SASL),
        String::concat);
    properties.put(
        "listener.security.protocol.map",
        "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT,BOTH:SASL_SSL,TLS:SSL,LOGIN:SASL_PLAINTEXT");
    properties.put("sasl.enabled.mechanisms", "PLAIN");
    for (String listener : List.of("both", "login")) {
      properties.put(
          "listener.name." + listener + ".plain.sasl.jaas.config",
          PLAIN + "user_me=\"" + PASSWORD + "\";");
    }
    properties.put("listener.name.tls.ssl.client.auth", "required");
    properties.putAll(trust());
    properties.putAll(key());
    broker = new TestBroker(dir.resolve("kafka"), client, properties);
  }

  @AfterAll
  static void stop() {
    broker.close();
  }

  @Test
  void everyClientWorksWithSaslOverTls() {
    Cluster cluster = new Cluster(login(PASSWORD));
    cluster.createMissingTopics();
    TopicPartition regions = new TopicPartition(cluster.name(Topic.REGIONS), 0);

    try (KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(cluster.producerConfig());
        KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(cluster.consumerConfig())) {
      assertThat(producer.send(new ProducerRecord<>(regions.topic(), new byte[1])))
          .succeedsWithin(Duration.ofMinutes(1));
      consumer.assign(List.of(regions));
      assertThat(consumer.poll(Duration.ofMinutes(1))).hasSize(1);
    }
    assertThat(cluster.streamsConfig()).containsAllEntriesOf(login(PASSWORD));
  }

  @Test
  void mutualTlsNeedsTheClientsKey() {
    Map<String, String> settings = at(SSL, "SSL");
    settings.putAll(trust());
    assertOneLine(settings, "TLS handshake");

    settings.putAll(key());
    new Cluster(settings).checkConnection();
  }

  @Test
  void aWrongPasswordIsOneLine() {
    assertOneLine(login("wrong-s3cret"), "refused the login: Authentication failed");
  }

  @Test
  void anUntrustedBrokerIsOneLine() {
    Map<String, String> settings = login(PASSWORD);
    settings.keySet().removeAll(trust().keySet());

    assertOneLine(settings, "failed the TLS handshake");
  }

  @Test
  void aBrokenLoginSettingIsNotQuoted() {
    Map<String, String> settings = login(PASSWORD);
    settings.put("sasl.jaas.config", PLAIN + "username=me password=two s3cret;");

    assertOneLine(settings, "sasl.jaas.config cannot be parsed");
  }

  @Test
  void aWrongProtocolIsOneLine() {
    assertOneLine(at(SASL_SSL, "PLAINTEXT"), "security.protocol");

    Map<String, String> noLogin = at(SASL, "PLAINTEXT");
    noLogin.put("default.api.timeout.ms", "1000");
    noLogin.put("request.timeout.ms", "1000");
    assertOneLine(noLogin, "security.protocol");
  }

  @Test
  void aWrongAddressIsOneLine() throws IOException {
    int unused = FreePorts.free();
    assertOneLine(at(unused, "PLAINTEXT"), "127.0.0.1:" + unused + ": Connection refused");
    assertOneLine(Map.of(Cluster.BOOTSTRAP_SERVERS, "127.0.0.1"), "host:port");

    new Cluster(Map.of(Cluster.BOOTSTRAP_SERVERS, "127.0.0.1:" + unused + "," + broker.bootstrap()))
        .checkConnection();
  }

  @Test
  void noLogLevelShowsASecret() throws Exception {
    try (StubRegistry registry = new StubRegistry()) {
      Map<String, String> settings = login("wrong-s3cret");
      settings.putAll(key());
      settings.put(Cluster.SCHEMA_REGISTRY_URL, registry.url().replace("//", "//me:url-s3cret@"));
      settings.put("basic.auth.user.info", "me:basic-s3cret");
      try (ChildProcess child =
          ChildProcess.java(
              List.of("-Dorg.slf4j.simpleLogger.defaultLogLevel=trace"),
              Connect.class,
              settings.entrySet().stream().map(Object::toString).toArray(String[]::new))) {
        assertThat(child.awaitSuccess())
            .contains("AdminClientConfig values", "refused the login")
            .doesNotContain("s3cret");
      }
    }
  }

  /** Connects with the settings given as {@code key=value}, and prints why it could not. */
  static final class Connect {
    public static void main(String[] args) {
      Map<String, String> settings = new HashMap<>();
      for (String arg : args) {
        settings.put(arg.substring(0, arg.indexOf('=')), arg.substring(arg.indexOf('=') + 1));
      }
      try {
        Cluster cluster = new Cluster(settings);
        cluster.registerSchemas();
        cluster.checkConnection();
      } catch (ClusterException e) {
        e.printStackTrace(System.out);
      }
    }
  }

  private static void assertOneLine(Map<String, String> settings, String cause) {
    assertThatExceptionOfType(ClusterException.class)
        .isThrownBy(() -> new Cluster(settings).checkConnection())
        .withMessageContaining(cause)
        .withMessageNotContaining("s3cret")
        .withMessageNotContaining("\n")
        .withNoCause();
  }

  private static Map<String, String> at(int port, String protocol) {
    return new HashMap<>(
        Map.of(Cluster.BOOTSTRAP_SERVERS, "127.0.0.1:" + port, "security.protocol", protocol));
  }

  private static Map<String, String> login(String password) {
    Map<String, String> settings = at(SASL_SSL, "SASL_SSL");
    settings.putAll(trust());
    settings.put("sasl.mechanism", "PLAIN");
    settings.put("sasl.jaas.config", PLAIN + "username=\"me\" password=\"" + password + "\";");
    return settings;
  }

  private static Map<String, String> trust() {
    return Map.of("ssl.truststore.type", "PEM", "ssl.truststore.location", identity.pem());
  }

  private static Map<String, String> key() {
    return Map.of(
        "ssl.keystore.location",
        identity.store(),
        "ssl.keystore.password",
        TestCertificate.PASSWORD);
  }
}
