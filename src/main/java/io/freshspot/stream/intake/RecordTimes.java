package io.freshspot.stream.intake;

import io.freshspot.internal.InputLimits;
import io.freshspot.internal.RetryHeader;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Record;

/**
 * When an input record was sent. The broker's timestamp says so, and is the same whenever the
 * record is read. A topic without {@code LogAppendTime} has only the producer's, which may be
 * anything.
 */
final class RecordTimes {
  private RecordTimes() {}

  /** The moment against which the record's own times are validated. */
  static long arrival(Record<byte[], byte[]> record, long now) {
    return isProducerStamped(record) ? now : record.timestamp();
  }

  /** When an event with this time of its own was first sent, as far as can be told. */
  static long sentAt(Record<byte[], byte[]> record, long time, long now) {
    long sentAt = record.timestamp();
    if (isProducerStamped(record)
        && (sentAt > now || time - sentAt > InputLimits.MAX_AHEAD.toMillis())) {
      sentAt = now;
    }
    Header retried = record.headers().lastHeader(RetryHeader.NAME);
    return retried == null
        ? sentAt
        : Math.min(sentAt, RetryHeader.read(retried.value()).orElse(sentAt));
  }

  /** The headers as the producer sent them. */
  static Headers originalHeaders(Record<byte[], byte[]> record) {
    return isProducerStamped(record)
        ? new RecordHeaders(record.headers().toArray())
            .remove(TimestampTypeInterceptor.PRODUCER_STAMPED)
        : record.headers();
  }

  private static boolean isProducerStamped(Record<byte[], byte[]> record) {
    return record.headers().lastHeader(TimestampTypeInterceptor.PRODUCER_STAMPED) != null;
  }
}
