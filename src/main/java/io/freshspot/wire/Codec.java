package io.freshspot.wire;

import io.freshspot.wire.format.JsonReader;
import io.freshspot.wire.format.ReadNotes;
import io.freshspot.wire.format.ValueFormat;
import io.freshspot.wire.registry.SchemaId;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Turns one topic's values into records and back. Safe to share between threads. */
public final class Codec<T extends SpecificRecord> {
  private static final Duration RETRY_PAUSE = Duration.ofMillis(100);

  private final Topic<T> topic;
  private final ValueFormat format;

  Codec(Topic<T> topic, ValueFormat format) {
    this.topic = topic;
    this.format = format;
  }

  /**
   * Reads Avro written with any schema that has the needed fields or, on an input topic, plain
   * JSON. The record is not yet {@linkplain Validation validated}.
   *
   * @throws UnusableRecordException if the value is at fault; a null value is {@link Reason#EMPTY}
   * @throws RegistryUnavailableException if the writer's schema cannot be had just now: after two
   *     seconds at most, and at once while an earlier failure is recent
   */
  public T decode(byte @Nullable [] value, Headers headers) {
    return read(value, headers, new ReadNotes());
  }

  /**
   * A record, and how its value differed from our schema.
   *
   * @param ignoredFields how many fields of the value were passed over
   * @param defaulted the names of the fields that were left out, and took a default other than null
   */
  public record Decoded<T>(T record, int ignoredFields, Set<String> defaulted) {}

  /** As {@link #decode}, and tells what was passed over or left out. */
  public Decoded<T> decodeInDetail(byte @Nullable [] value, Headers headers) {
    ReadNotes notes = new ReadNotes();
    T record = read(value, headers, notes);
    return new Decoded<>(record, notes.ignoredFields(), notes.defaulted());
  }

  private T read(byte @Nullable [] value, Headers headers, ReadNotes notes) {
    if (value == null || value.length == 0) {
      throw new UnusableRecordException(
          Reason.EMPTY, value == null ? "the value is null" : "the value has no bytes");
    }
    // Where a header names the schema, the value is bare Avro and may start with any byte.
    boolean json = topic.isInput() && JsonReader.isObject(value) && !SchemaId.isIn(headers);
    return topic
        .type()
        .cast(
            json
                ? JsonReader.read(value, topic.schema(), notes)
                : format.read(value, headers, notes));
  }

  /** As {@link #decode}, for a caller that can block: it waits out a short outage. */
  public T decodeWithin(Duration limit, byte @Nullable [] value, Headers headers) {
    long start = System.nanoTime();
    while (true) {
      try {
        return decode(value, headers);
      } catch (RegistryUnavailableException e) {
        if (System.nanoTime() - start > limit.toNanos() || Thread.currentThread().isInterrupted()) {
          throw e;
        }
        LockSupport.parkNanos(RETRY_PAUSE.toNanos());
      }
    }
  }

  /**
   * Writes Avro, and removes from the headers any schema id that they inherited from another
   * record. The first call registers the schema, unless {@link Cluster#registerSchemas} has.
   *
   * @throws ClusterException if that registration fails
   */
  public byte[] encode(T record, Headers headers) {
    SchemaId.removeFrom(headers);
    return format.write(record, headers);
  }

  /** The record as {@link PlainJson}. */
  public String toJson(T record) {
    return PlainJson.of(record);
  }
}
