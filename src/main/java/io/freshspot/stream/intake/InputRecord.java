package io.freshspot.stream.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.freshspot.wire.DeadLetters;
import io.freshspot.wire.Topic;
import java.util.zip.CRC32C;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** A record of an input topic, just as it came. */
record InputRecord(Topic<?> topic, DeadLetters.Origin origin, Record<byte[], byte[]> record) {
  /** Key, value and headers together. */
  long size() {
    long size = length(record.key()) + length(record.value());
    for (Header header : RecordTimes.originalHeaders(record)) {
      size += header.key().getBytes(UTF_8).length + length(header.value()) + 2;
    }
    return size;
  }

  /** Stands for the key where that must not be kept, since it may name a user. */
  long keyChecksum() {
    CRC32C checksum = new CRC32C();
    if (record.key() != null) {
      checksum.update(record.key());
    }
    return checksum.getValue();
  }

  private static long length(byte @Nullable [] bytes) {
    return bytes == null ? 0 : bytes.length;
  }
}
