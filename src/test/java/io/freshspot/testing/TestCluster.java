package io.freshspot.testing;

import io.freshspot.wire.Cluster;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;

/**
 * The Kafka and registry that integration tests run against: the embedded ones, or containers under
 * the {@code containers} profile. Tests share them, and keep apart by topic prefix.
 */
public interface TestCluster {
  /** This JVM's cluster, started at the first call and stopped when the JVM ends. */
  static TestCluster shared() {
    return SharedCluster.get();
  }

  String bootstrap();

  String registryUrl();

  /** Settings with a topic prefix and application id never used before. The map may be changed. */
  default Map<String, String> settings() {
    String name = "test-" + UUID.randomUUID().toString().substring(0, 13);
    Map<String, String> settings = new HashMap<>();
    settings.put(Cluster.BOOTSTRAP_SERVERS, bootstrap());
    settings.put(Cluster.SCHEMA_REGISTRY_URL, registryUrl());
    settings.put(Cluster.TOPIC_PREFIX, name);
    settings.put(Cluster.APPLICATION_ID, name);
    settings.put(Cluster.PARTITIONS, "2");
    return settings;
  }

  /** A deployment with fresh {@link #settings}, whose topics do not exist yet. */
  default Cluster newCluster() {
    return new Cluster(settings());
  }
}
