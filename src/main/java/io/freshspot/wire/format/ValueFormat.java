package io.freshspot.wire.format;

import io.freshspot.wire.registry.SchemaId;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;

/** The binary form of one topic's values. */
public interface ValueFormat {
  Object read(byte[] value, Headers headers, ReadNotes notes);

  /** The value as it was written, whatever its schema. */
  ValueTree tree(byte[] value, Headers headers);

  /** Whether values of this schema can be read without calling the registry. */
  boolean knows(SchemaId id);

  byte[] write(SpecificRecord record, Headers headers);
}
