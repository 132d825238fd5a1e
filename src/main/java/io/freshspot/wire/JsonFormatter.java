package io.freshspot.wire;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.MessageFormatter;
import org.jspecify.annotations.Nullable;

/**
 * Lets {@code kafka-console-consumer} show any public topic as {@link PlainJson}, a record a line.
 * Its properties are those of a {@link Cluster}; the topic is known by how its name ends.
 *
 * <p>A removal is shown as {@code {"key":…,"value":null}}, and a value that cannot be read as
 * {@code {"offset":…,"reason":…,"message":…}}. If the registry stays away, the consumer stops.
 */
public final class JsonFormatter implements MessageFormatter {
  private static final Duration RETRY_FOR = Duration.ofSeconds(10);

  private @Nullable Cluster cluster;

  @Override
  public void configure(Map<String, ?> properties) {
    Map<String, String> settings = new HashMap<>();
    properties.forEach((key, value) -> settings.put(key, String.valueOf(value)));
    cluster = new Cluster(settings);
  }

  @Override
  public void writeTo(ConsumerRecord<byte[], byte[]> record, PrintStream out) {
    // JSON is UTF-8, whatever the stream's own charset.
    out.writeBytes((line(record) + "\n").getBytes(StandardCharsets.UTF_8));
  }

  private String line(ConsumerRecord<byte[], byte[]> record) {
    ObjectNode other = JsonNodeFactory.instance.objectNode();
    if (record.value() == null) {
      String key = record.key() == null ? null : new String(record.key(), StandardCharsets.UTF_8);
      return other.put("key", key).putNull("value").toString();
    }
    try {
      return PlainJson.of(decode(record));
    } catch (UnusableRecordException e) {
      return other
          .put("offset", record.offset())
          .put("reason", e.reason().code())
          .put("message", e.getMessage())
          .toString();
    }
  }

  private SpecificRecord decode(ConsumerRecord<byte[], byte[]> record) {
    if (cluster == null) {
      throw new IllegalStateException("the formatter has not been configured");
    }
    Topic<?> topic =
        Topic.ALL.stream()
            .filter(candidate -> record.topic().endsWith(candidate.name()))
            .findFirst()
            .orElseThrow(
                () -> new ClusterException(record.topic() + " is no public topic of Freshspot"));
    return cluster.codec(topic).decodeWithin(RETRY_FOR, record.value(), record.headers());
  }
}
