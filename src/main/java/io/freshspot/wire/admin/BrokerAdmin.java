package io.freshspot.wire.admin;

import io.freshspot.wire.ClusterException;
import io.freshspot.wire.config.ClusterSettings;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;

/** The administrative calls to Kafka, with each failure put into one line. */
public final class BrokerAdmin {

  private static final int CHECK_MILLIS = 15_000;

  private final List<String> addresses;
  private final Map<String, Object> config;
  private final ClusterSettings settings;

  public BrokerAdmin(List<String> addresses, Map<String, Object> config, ClusterSettings settings) {
    this.addresses = addresses;
    this.config = config;
    this.settings = settings;
  }

  public void check() {
    int millis =
        settings.positive(CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG).orElse(CHECK_MILLIS);
    withAdmin(
        admin ->
            AdminAnswers.await(
                admin.describeCluster(new DescribeClusterOptions().timeoutMs(millis)).nodes()));
  }

  public void withAdmin(Consumer<Admin> work) {
    Admin admin = open();
    try {
      work.accept(admin);
    } catch (KafkaException e) {
      throw explain(e);
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  /** A client that the caller closes. */
  public Admin open() {
    boolean tls = protocol().toUpperCase(Locale.ROOT).endsWith("SSL");
    if (tls) {
      settings.requireStores("");
    }
    BrokerProbe.requireOne(addresses, tls);
    try {
      return Admin.create(config);
    } catch (KafkaException e) {
      throw new ClusterException("the Kafka settings cannot be used: " + settings.cause(e));
    }
  }

  private String protocol() {
    return config
        .getOrDefault(CommonClientConfigs.SECURITY_PROTOCOL_CONFIG, "PLAINTEXT")
        .toString();
  }

  public ClusterException explain(KafkaException failure) {
    if (failure instanceof InterruptException) {
      return new ClusterException("interrupted while waiting for Kafka");
    }
    return new ClusterException("Kafka at " + String.join(",", addresses) + words(failure));
  }

  private String words(KafkaException failure) {
    if (failure instanceof TimeoutException) {
      return " takes connections but gave no answer in time; check the port, security.protocol"
          + " (%s) and the broker's advertised.listeners".formatted(protocol());
    }
    if (failure instanceof SslAuthenticationException) {
      return " failed the TLS handshake: " + settings.cause(failure);
    }
    return (failure instanceof AuthenticationException ? " refused the login: " : " refused: ")
        + settings.cause(failure);
  }
}
