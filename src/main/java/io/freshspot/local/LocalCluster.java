package io.freshspot.local;

import java.nio.file.Path;

/** A broker and a registry that keep their data in {@code kafka} and {@code registry} folders. */
public final class LocalCluster implements AutoCloseable {
  private final LocalRegistry registry;
  private final LocalBroker broker;

  private LocalCluster(LocalRegistry registry, LocalBroker broker) {
    this.registry = registry;
    this.broker = broker;
  }

  /**
   * Returns once both answer. The folder may be new, or left by an earlier run however that ended
   * and whichever ports it had. A port of 0 means any free one.
   *
   * @throws LocalClusterException if a port or the folder is in use, or the folder is unusable
   */
  public static LocalCluster start(Path dir, int kafkaPort, int registryPort) {
    LocalRegistry registry = LocalRegistry.start(dir.resolve("registry"), registryPort);
    try {
      return new LocalCluster(registry, LocalBroker.startAlone(dir.resolve("kafka"), kafkaPort));
    } catch (RuntimeException e) {
      registry.close();
      throw e;
    }
  }

  /** The value for {@code bootstrap.servers}. */
  public String bootstrap() {
    return broker.bootstrap();
  }

  /** The value for {@code schema.registry.url}. */
  public String registryUrl() {
    return registry.url();
  }

  /** Stops both and keeps the data. Closing again does nothing. */
  @Override
  public void close() {
    try {
      broker.close();
    } finally {
      registry.close();
    }
  }
}
