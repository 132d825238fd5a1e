package io.freshspot.testing;

import org.jspecify.annotations.Nullable;

/** Holds the JVM's one cluster, of the class that the property {@code freshspot.cluster} names. */
final class SharedCluster {
  private static @Nullable TestCluster cluster;

  private SharedCluster() {}

  static synchronized TestCluster get() {
    if (cluster == null) {
      String provider = System.getProperty("freshspot.cluster", EmbeddedCluster.class.getName());
      try {
        cluster =
            Class.forName(provider)
                .asSubclass(TestCluster.class)
                .getDeclaredConstructor()
                .newInstance();
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException(provider + " cannot start", e);
      }
    }
    return cluster;
  }
}
