package io.freshspot.wire;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;

/** A serde that shares nothing with ours: each value is an Avro file that carries its schema. */
public final class ContainerFileSerde implements Serde<GenericRecord> {
  @Override
  public Serializer<GenericRecord> serializer() {
    return (topic, record) -> {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      try (DataFileWriter<GenericRecord> file =
          new DataFileWriter<>(new SpecificDatumWriter<GenericRecord>(record.getSchema()))) {
        file.create(record.getSchema(), out).append(record);
      } catch (IOException e) {
        throw new SerializationException(e);
      }
      return out.toByteArray();
    };
  }

  @Override
  public Deserializer<GenericRecord> deserializer() {
    return (topic, bytes) -> {
      try (DataFileStream<GenericRecord> file =
          new DataFileStream<>(new ByteArrayInputStream(bytes), new GenericDatumReader<>())) {
        return file.next();
      } catch (IOException e) {
        throw new SerializationException(e);
      }
    };
  }
}
