package io.freshspot.stream;

import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The settings of one instance that are not Kafka's own.
 *
 * @param stateDir where the state stores are kept
 * @param instanceId names this instance in the consumer group, the same after every restart
 * @param advertisedAddress the {@code host:port} at which other instances reach its HTTP server
 * @param storeMemoryBytes the native memory that all RocksDB stores share
 * @param retention how long stale positions and remembered removals are kept
 * @param backlogHold the longest time that a backlog holds selections back
 */
public record ServiceConfig(
    Path stateDir,
    String instanceId,
    @Nullable String advertisedAddress,
    long storeMemoryBytes,
    Duration retention,
    Duration backlogHold) {
  public static final int DEFAULT_STORE_MEMORY_MB = 256;
  public static final int DEFAULT_RETENTION_DAYS = 30;
  public static final int DEFAULT_BACKLOG_HOLD_SECONDS = 300;

  /** The defaults, for an instance without an HTTP server. */
  public static ServiceConfig of(Path stateDir, String instanceId) {
    return new ServiceConfig(
        stateDir,
        instanceId,
        null,
        (long) DEFAULT_STORE_MEMORY_MB << 20,
        Duration.ofDays(DEFAULT_RETENTION_DAYS),
        Duration.ofSeconds(DEFAULT_BACKLOG_HOLD_SECONDS));
  }
}
