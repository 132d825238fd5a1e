package io.freshspot.cli.config;

import io.freshspot.stream.ServiceConfig;
import io.freshspot.wire.Cluster;
import java.util.Locale;

/**
 * Freshspot's own settings, each with its key, default and meaning. The table in docs/reference.md
 * is checked against this.
 */
public enum Setting {
  BOOTSTRAP_SERVERS(Cluster.BOOTSTRAP_SERVERS, "localhost:9092", "The brokers, comma-separated."),
  SCHEMA_REGISTRY_URL(
      Cluster.SCHEMA_REGISTRY_URL,
      "http://localhost:8081",
      "The schema registry's URLs, comma-separated."),
  TOPIC_PREFIX(Cluster.TOPIC_PREFIX, "freshspot", "What every topic's name starts with."),
  APPLICATION_ID(
      Cluster.APPLICATION_ID,
      "",
      "The service's consumer group, and the start of its changelogs' names. Unset, the topic"
          + " prefix."),
  PARTITIONS(
      Cluster.PARTITIONS,
      4,
      "The partitions of new topics, and so the most threads that can share a stage."),
  REPLICATION_FACTOR(
      Cluster.REPLICATION_FACTOR, "", "The replicas of new topics. Unset, the broker's default."),
  SERDE_CLASS(
      Cluster.SERDE_CLASS, "", "A `Serde` class on the classpath, to replace the built-in one."),
  STATE_DIR(
      "state.dir",
      "",
      "This instance's folder for its stores. Unset, `DIR/state` with `--local DIR`, and otherwise"
          + " the first free numbered folder in `~/.local/state/freshspot/CLUSTER/APPLICATION`."),
  INSTANCE_ID(
      "instance.id",
      "",
      "This instance's lasting name in the consumer group. Unset, one is generated and kept in the"
          + " state folder."),
  NUM_STREAM_THREADS("num.stream.threads", 1, "The processing threads of this instance."),
  NUM_STANDBY_REPLICAS(
      "num.standby.replicas", 0, "Copies of each store that other instances keep, to take over."),
  STORE_MEMORY_MB(
      "store.memory.mb",
      ServiceConfig.DEFAULT_STORE_MEMORY_MB,
      "The native memory that all stores share, in MiB."),
  RETENTION_DAYS(
      "retention.days",
      ServiceConfig.DEFAULT_RETENTION_DAYS,
      "How long stale positions and remembered removals are kept."),
  BACKLOG_HOLD_SECONDS(
      "backlog.hold.seconds",
      ServiceConfig.DEFAULT_BACKLOG_HOLD_SECONDS,
      "The longest time that a backlog holds selections back."),
  HTTP_HOST("http.host", "127.0.0.1", "The address that the HTTP server listens on."),
  HTTP_PORT("http.port", 8080, "The HTTP server's port; 0 takes a free one."),
  HTTP_TOKEN(
      "http.token", "", "The token for every route but health and metrics. Required off loopback."),
  HTTP_ADVERTISED_HOST(
      "http.advertised.host",
      "",
      "The name at which other instances reach this one. Unset, `http.host`, or the machine's name"
          + " if that is `0.0.0.0`."),
  MAP_TILE_URL(
      "map.tile.url",
      "",
      "A tile template with `{z}`, `{x}` and `{y}` for the map's background. Unset, the map makes"
          + " no outside request.");

  static final String VARIABLE_PREFIX = "FRESHSPOT_";

  public final String key;

  /** Empty if there is none, or if it depends on other settings. */
  public final String byDefault;

  public final String meaning;

  Setting(String key, Object byDefault, String meaning) {
    this.key = key;
    this.byDefault = byDefault.toString();
    this.meaning = meaning;
  }

  /** The key that an environment variable with the prefix stands for. */
  static String keyOf(String variable) {
    return variable.substring(VARIABLE_PREFIX.length()).toLowerCase(Locale.ROOT).replace('_', '.');
  }
}
