package io.freshspot.testing;

import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** Holds the JVM's one cluster. A provider on the class path wins over the embedded one. */
final class SharedCluster {
  private static @Nullable TestCluster cluster;

  private SharedCluster() {}

  static synchronized TestCluster get() {
    if (cluster == null) {
      cluster = ServiceLoader.load(TestCluster.class).findFirst().orElseGet(EmbeddedCluster::new);
    }
    return cluster;
  }
}
