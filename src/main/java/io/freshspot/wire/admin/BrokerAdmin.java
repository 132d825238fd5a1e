package io.freshspot.wire.admin;

import io.freshspot.wire.ClusterException;
import io.freshspot.wire.config.ClusterSettings;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The administrative calls to Kafka, with each failure put into one line. */
public final class BrokerAdmin {
  private static final Logger LOG = LoggerFactory.getLogger(BrokerAdmin.class);
  private static final int CHECK_MILLIS = 15_000;
  private static final Duration UNTIL_VISIBLE = Duration.ofSeconds(60);

  private final List<String> addresses;
  private final Map<String, Object> config;
  private final ClusterSettings settings;

  private interface Work {
    void run(Admin admin) throws ExecutionException, InterruptedException;
  }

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
            admin.describeCluster(new DescribeClusterOptions().timeoutMs(millis)).nodes().get());
  }

  public void createMissing(
      Map<String, TopicLayout> layouts, int partitions, Optional<Short> replication) {
    withAdmin(
        admin -> {
          // Asking first lets an account that may not create topics use those made for it.
          Set<String> existing = admin.listTopics().names().get();
          List<NewTopic> missing =
              layouts.entrySet().stream()
                  .filter(topic -> !existing.contains(topic.getKey()))
                  .map(topic -> topic.getValue().newTopic(topic.getKey(), partitions, replication))
                  .toList();
          for (KafkaFuture<Void> creation : admin.createTopics(missing).values().values()) {
            try {
              creation.get();
            } catch (ExecutionException e) {
              if (!(e.getCause() instanceof TopicExistsException)) {
                throw e;
              }
            }
          }
          for (TopicDescription topic : awaitTopics(admin, layouts.keySet()).values()) {
            TopicLayout layout = layouts.get(topic.name());
            if (layout != null && layout.isOrdered() && topic.partitions().size() > 1) {
              LOG.warn("{} should have one partition; its order is now undefined", topic.name());
            }
          }
        });
  }

  /** A broker learns of a new topic a moment after the controller has created it. */
  private static Map<String, TopicDescription> awaitTopics(Admin admin, Set<String> names)
      throws ExecutionException, InterruptedException {
    long start = System.nanoTime();
    while (true) {
      try {
        return admin.describeTopics(names).allTopicNames().get();
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof UnknownTopicOrPartitionException)
            || System.nanoTime() - start > UNTIL_VISIBLE.toNanos()) {
          throw e;
        }
        Thread.sleep(50);
      }
    }
  }

  private void withAdmin(Work work) {
    String protocol =
        config.getOrDefault(CommonClientConfigs.SECURITY_PROTOCOL_CONFIG, "PLAINTEXT").toString();
    boolean tls = protocol.toUpperCase(Locale.ROOT).endsWith("SSL");
    if (tls) {
      settings.requireStores("");
    }
    BrokerProbe.requireOne(addresses, tls);
    Admin admin;
    try {
      admin = Admin.create(config);
    } catch (KafkaException e) {
      throw new ClusterException("the Kafka settings cannot be used: " + settings.cause(e));
    }
    try {
      work.run(admin);
    } catch (ExecutionException e) {
      throw new ClusterException("Kafka at " + String.join(",", addresses) + explain(e, protocol));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ClusterException("interrupted while waiting for Kafka");
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  private String explain(ExecutionException failure, String protocol) {
    Throwable cause = failure.getCause();
    if (cause instanceof TimeoutException) {
      return " takes connections but gave no answer in time; check the port, security.protocol"
          + " (%s) and the broker's advertised.listeners".formatted(protocol);
    }
    if (cause instanceof SslAuthenticationException) {
      return " failed the TLS handshake: " + settings.cause(failure);
    }
    return (cause instanceof AuthenticationException ? " refused the login: " : " refused: ")
        + settings.cause(failure);
  }
}
