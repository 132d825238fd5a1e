package io.freshspot.stream;

import io.freshspot.wire.Codec;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** What a stage needs of Kafka Streams: stores, sinks and the time. */
final class Task {
  private final ProcessorContext<String, byte[]> context;

  Task(ProcessorContext<String, byte[]> context) {
    this.context = context;
  }

  Shelf shelf(String store) {
    KeyValueStore<Bytes, byte[]> found = context.getStateStore(store);
    return new Shelf(found);
  }

  /** The wall clock, in epoch milliseconds. */
  long now() {
    return context.currentSystemTimeMs();
  }

  /** Where the record being applied came from. */
  RecordMetadata origin() {
    return context.recordMetadata().orElseThrow();
  }

  /** Sends a new record, so neither an input's headers nor its timestamp can leak into it. */
  void send(String sink, String key, byte @Nullable [] value) {
    context.forward(new Record<>(key, value, now()), sink);
  }

  /** Sends a record of a public topic, with whatever headers its serde wants. */
  <T extends SpecificRecord> void send(String sink, String key, Codec<T> codec, T value) {
    Headers headers = new RecordHeaders();
    byte[] bytes = codec.encode(value, headers);
    context.forward(new Record<>(key, bytes, now(), headers), sink);
  }
}
