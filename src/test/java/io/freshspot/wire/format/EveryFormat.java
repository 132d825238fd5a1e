package io.freshspot.wire.format;

import static io.freshspot.wire.SampleRecords.noHeaders;

import io.freshspot.wire.Cluster;
import io.freshspot.wire.Codec;
import io.freshspot.wire.ContainerFileSerde;
import io.freshspot.wire.DecodedValue;
import io.freshspot.wire.SampleRecords;
import io.freshspot.wire.Topic;
import io.freshspot.wire.registry.StubRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificRecord;

/** Reads one Avro datum by both ways in: Confluent's framing, and another serde. */
final class EveryFormat implements AutoCloseable {
  static final long SENT_AT = SampleRecords.NOW + 9_000;

  private final StubRegistry registry;
  private final Cluster framed;
  private final Cluster bySerde =
      new Cluster(Map.of(Cluster.SERDE_CLASS, ContainerFileSerde.class.getName()));

  EveryFormat() {
    try {
      registry = new StubRegistry();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    framed = new Cluster(Map.of(Cluster.SCHEMA_REGISTRY_URL, registry.url()));
  }

  /** The schema and the datum are JSON in single quotes. */
  <T extends SpecificRecord> List<Supplier<DecodedValue<T>>> readers(
      Topic<T> topic, String schema, String datum) throws IOException {
    Schema writer = SampleRecords.schema(schema);
    byte[] bare = SampleRecords.avro(writer, datum);
    int id = registry.serve(writer);
    byte[] value = ByteBuffer.allocate(5 + bare.length).put((byte) 0).putInt(id).put(bare).array();
    GenericRecord record =
        new GenericDatumReader<GenericRecord>(writer)
            .read(null, DecoderFactory.get().binaryDecoder(bare, null));
    byte[] file = new ContainerFileSerde().serializer().serialize("", record);
    return List.of(() -> read(framed, topic, value), () -> read(bySerde, topic, file));
  }

  private static <T extends SpecificRecord> DecodedValue<T> read(
      Cluster cluster, Topic<T> topic, byte[] value) {
    return Codec.within(
        Duration.ofMinutes(1),
        () -> cluster.codec(topic).decodeInDetail(value, noHeaders(), SENT_AT));
  }

  @Override
  public void close() {
    registry.close();
  }
}
