package io.freshspot.stream.runtime;

import io.freshspot.stream.store.BinaryStore;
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
public final class StageContext {
  private final ProcessorContext<String, byte[]> context;

  StageContext(ProcessorContext<String, byte[]> context) {
    this.context = context;
  }

  public BinaryStore store(String store) {
    KeyValueStore<Bytes, byte[]> found = context.getStateStore(store);
    return new BinaryStore(found);
  }

  /** The wall clock, in epoch milliseconds. */
  public long now() {
    return context.currentSystemTimeMs();
  }

  /** Where the record being applied came from. */
  public RecordMetadata origin() {
    return context.recordMetadata().orElseThrow();
  }

  /** Sends a new record, so neither an input's headers nor its timestamp can leak into it. */
  public void send(String sink, String key, byte @Nullable [] value) {
    context.forward(new Record<>(key, value, now()), sink);
  }

  /** Sends a record of a public topic, with whatever headers its serde wants. */
  public <T extends SpecificRecord> void send(String sink, String key, Codec<T> codec, T value) {
    Headers headers = new RecordHeaders();
    byte[] bytes = codec.encode(value, headers);
    context.forward(new Record<>(key, bytes, now(), headers), sink);
  }
}
