package io.freshspot.wire.format;

import io.freshspot.wire.Reason;
import io.freshspot.wire.Topic;
import io.freshspot.wire.UnusableRecordException;
import io.freshspot.wire.registry.RegistryClient;
import io.freshspot.wire.registry.SchemaId;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.avro.Schema;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;

/** The built-in format: Avro in Confluent's framing, with schemas from the registry. */
public final class ConfluentFormat implements ValueFormat {
  private static final int TYPICAL_BYTES = 96;

  private final Topic<?> topic;
  private final RegistryClient registry;
  private final DatumWriter<SpecificRecord> writer;

  public ConfluentFormat(Topic<?> topic, RegistryClient registry) {
    this.topic = topic;
    this.registry = registry;
    this.writer = new SpecificDatumWriter<>(topic.schema(), SpecificData.getForClass(topic.type()));
  }

  @Override
  public Object read(byte[] value, Headers headers, ReadNotes notes) {
    return AvroReader.read(value, start(headers), writer(value, headers), topic.schema(), notes);
  }

  @Override
  public ValueTree tree(byte[] value, Headers headers) {
    return ValueTree.ofAvro(value, start(headers), writer(value, headers));
  }

  @Override
  public boolean knows(SchemaId id) {
    return registry.knows(topic, id);
  }

  private static int start(Headers headers) {
    return SchemaId.isIn(headers) ? 0 : SchemaId.PREFIX_BYTES;
  }

  private Schema writer(byte[] value, Headers headers) {
    SchemaId id = SchemaId.of(value, headers);
    if (id == null) {
      throw new UnusableRecordException(
          Reason.MALFORMED,
          SchemaId.isIn(headers)
              ? "the header " + SchemaId.HEADER + " holds no schema id"
              : "the value is not Avro in Confluent's wire format"
                  + (topic.isInput() ? ", nor a JSON object" : ""));
    }
    return registry.schema(topic, id);
  }

  @Override
  public byte[] write(SpecificRecord record, Headers headers) {
    return avro(registry.id(topic).prefix(), writer, record);
  }

  /** The prefix, then the record in Avro's binary encoding. */
  public static <R> byte[] avro(byte[] prefix, DatumWriter<R> writer, R record) {
    ByteArrayOutputStream out = new ByteArrayOutputStream(TYPICAL_BYTES);
    out.writeBytes(prefix);
    try {
      writer.write(record, EncoderFactory.get().directBinaryEncoder(out, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }
}
