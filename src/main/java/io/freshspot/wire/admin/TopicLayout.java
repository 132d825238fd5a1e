package io.freshspot.wire.admin;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.TopicConfig;

/** The settings that each kind of topic is created with. */
public enum TopicLayout {
  INPUT,
  RECENT_INPUT,
  ORDERED_INPUT,
  OUTPUT,
  LATEST_OUTPUT,
  HOP,
  DIRECTORY;

  private static final Duration RECENT = Duration.ofDays(7);
  private static final int SELECTION_BYTES = 2 << 20;
  private static final int HOP_SEGMENT_BYTES = 50 << 20;

  /** Whether the order of all records matters, which takes a single partition. */
  boolean isOrdered() {
    return this == ORDERED_INPUT || this == DIRECTORY;
  }

  NewTopic newTopic(String name, int partitions, Optional<Short> replication) {
    Map<String, String> config = new HashMap<>();
    // A producer's clock must decide neither what is retained nor what a later topic accepts.
    config.put(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, "LogAppendTime");
    if (this == LATEST_OUTPUT || this == DIRECTORY) {
      config.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);
      // The open segment is never compacted, and a new subscriber has to read all of it.
      config.put(TopicConfig.SEGMENT_MS_CONFIG, Long.toString(Duration.ofHours(1).toMillis()));
    } else {
      boolean expires = this == RECENT_INPUT || this == OUTPUT;
      config.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_DELETE);
      config.put(TopicConfig.RETENTION_MS_CONFIG, Long.toString(expires ? RECENT.toMillis() : -1));
      config.put(TopicConfig.RETENTION_BYTES_CONFIG, "-1");
      // Records leave the disk a segment at a time.
      config.put(TopicConfig.SEGMENT_MS_CONFIG, Long.toString(Duration.ofDays(1).toMillis()));
    }
    if (this == OUTPUT || this == LATEST_OUTPUT) {
      // Whatever the service's producer uses; kafkajs, for one, cannot read lz4.
      config.put(TopicConfig.COMPRESSION_TYPE_CONFIG, "uncompressed");
    }
    if (this == LATEST_OUTPUT) {
      // Older selections name people, and must go even if they are few.
      config.put(TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG, Long.toString(RECENT.toMillis()));
      // A thousand hotspots with the longest ids, all replaced at once, just pass the default.
      config.put(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, Integer.toString(SELECTION_BYTES));
    }
    if (this == HOP) {
      config.put(TopicConfig.SEGMENT_BYTES_CONFIG, Integer.toString(HOP_SEGMENT_BYTES));
    }
    return new NewTopic(name, Optional.of(isOrdered() ? 1 : partitions), replication)
        .configs(config);
  }
}
