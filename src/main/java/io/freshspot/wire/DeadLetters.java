package io.freshspot.wire;

import io.freshspot.wire.avro.DeadLetter;
import io.freshspot.wire.avro.OriginalHeader;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Turns an unusable record into a dead letter that is sure to fit in 1 MB, and back. */
public final class DeadLetters {
  static final int MAX_VALUE_BYTES = 900_000;
  static final int MAX_KEY_BYTES = 16_384;
  static final int MAX_HEADER_BYTES = 16_384;

  /** An upper limit on what Avro adds to a header's own bytes. */
  private static final int HEADER_OVERHEAD = 8;

  private DeadLetters() {}

  /** Where a record was read; the topic is its full name. */
  public record Origin(String topic, int partition, long offset) {}

  /**
   * The dead letter holds the original's key and headers, so send it with neither: they could push
   * it over the size limit, and a schema header would describe the wrong value.
   */
  public static DeadLetter of(
      Origin origin,
      byte @Nullable [] key,
      byte @Nullable [] value,
      Headers headers,
      UnusableRecordException why,
      long nowMillis) {
    boolean truncated = length(key) > MAX_KEY_BYTES || length(value) > MAX_VALUE_BYTES;
    List<OriginalHeader> kept = new ArrayList<>();
    long room = MAX_HEADER_BYTES;
    for (Header header : headers) {
      // A char takes at most three bytes of UTF-8.
      long size = HEADER_OVERHEAD + 3L * header.key().length() + length(header.value());
      if (size > room) {
        truncated = true;
      } else {
        room -= size;
        kept.add(new OriginalHeader(header.key(), cut(header.value(), MAX_HEADER_BYTES)));
      }
    }
    return new DeadLetter(
        origin.topic(),
        origin.partition(),
        origin.offset(),
        Instant.ofEpochMilli(nowMillis),
        why.reason().code(),
        why.getMessage(),
        cut(key, MAX_KEY_BYTES),
        cut(value, MAX_VALUE_BYTES),
        kept,
        truncated,
        null);
  }

  /**
   * The record as it was first sent, addressed to its topic.
   *
   * @throws IllegalArgumentException if the dead letter was cut to fit
   */
  public static ProducerRecord<byte[], byte[]> original(DeadLetter letter) {
    if (letter.getTruncated()) {
      throw new IllegalArgumentException("the dead letter holds only a part of its record");
    }
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(letter.getTopic(), bytes(letter.getKey()), bytes(letter.getValue()));
    letter.getHeaders().forEach(h -> record.headers().add(h.getName(), bytes(h.getValue())));
    return record;
  }

  static byte @Nullable [] bytes(@Nullable ByteBuffer buffer) {
    if (buffer == null) {
      return null;
    }
    byte[] bytes = new byte[buffer.remaining()];
    buffer.duplicate().get(bytes);
    return bytes;
  }

  private static int length(byte @Nullable [] bytes) {
    return bytes == null ? 0 : bytes.length;
  }

  private static @Nullable ByteBuffer cut(byte @Nullable [] bytes, int limit) {
    return bytes == null
        ? null
        : ByteBuffer.wrap(Arrays.copyOf(bytes, Math.min(bytes.length, limit)));
  }
}
