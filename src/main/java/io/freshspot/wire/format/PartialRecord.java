package io.freshspot.wire.format;

import io.freshspot.wire.Reason;
import io.freshspot.wire.UnusableRecordException;
import java.time.Instant;
import java.util.List;
import org.apache.avro.JsonProperties;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** A generated record while it is being read: the rules that Avro and JSON input share. */
public final class PartialRecord {
  private static final SpecificData CLASSES = SpecificData.get();

  private final Schema schema;
  private final SpecificRecord record;

  /** A bit for each field that was given. No record of ours comes near 64 fields. */
  private long given;

  private final ReadNotes notes;
  private Schema.@Nullable Field misspelt;
  private String misspelling = "";

  PartialRecord(Schema schema, ReadNotes notes) {
    this.notes = notes;
    this.schema = schema;
    this.record = (SpecificRecord) CLASSES.newRecord(null, schema);
  }

  /** Null counts as left out, since tools such as Kafka Connect make every field nullable. */
  void set(Schema.Field field, @Nullable Object value) {
    if (value != null) {
      record.put(field.pos(), value);
      given |= 1L << field.pos();
    }
  }

  boolean has(Schema.Field field) {
    return (given & (1L << field.pos())) != 0;
  }

  /** Notes that a field's value seems to stand under another name. */
  void misspelt(Schema.Field field, String name) {
    misspelt = field;
    misspelling = name;
  }

  /** Gives the fields that were left out their defaults. */
  SpecificRecord finish() {
    if (misspelt != null && !has(misspelt)) {
      throw new UnusableRecordException(
          Reason.MISSING_FIELD,
          schema.getName()
              + " has no field "
              + SafeText.quote(misspelling)
              + "; did you mean '"
              + misspelt.name()
              + "'?");
    }
    for (Schema.Field field : schema.getFields()) {
      if (has(field)) {
        continue;
      }
      if (!field.hasDefaultValue()) {
        throw new UnusableRecordException(
            Reason.MISSING_FIELD, schema.getName() + " needs the field '" + field.name() + "'");
      }
      if (field.defaultVal() != JsonProperties.NULL_VALUE) {
        notes.tookDefault(field.name());
        record.put(field.pos(), CLASSES.deepCopy(field.schema(), CLASSES.getDefaultValue(field)));
      }
    }
    return record;
  }

  /** An output record with nothing in it. */
  public static SpecificRecord blank(Schema schema) {
    PartialRecord partial = new PartialRecord(schema, new ReadNotes());
    for (Schema.Field field : schema.getFields()) {
      partial.set(
          field,
          switch (field.schema().getType()) {
            case STRING -> "";
            case ARRAY -> List.of();
            case ENUM -> CLASSES.createEnum(field.schema().getEnumSymbols().get(0), field.schema());
            case INT -> 0;
            case DOUBLE -> 0.0;
            case LONG -> isTime(field.schema()) ? Instant.EPOCH : (Object) 0L;
            default -> null;
          });
    }
    return partial.finish();
  }

  /** The type of a value that is there. Our only unions are of null and one other type. */
  public static Schema required(Schema type) {
    return type.isUnion() ? type.getTypes().get(1) : type;
  }

  static boolean isTime(Schema type) {
    return type.getLogicalType() instanceof LogicalTypes.TimestampMillis;
  }

  static Object symbol(String symbol, Schema type, String field) {
    if (!type.hasEnumSymbol(symbol)) {
      throw new UnusableRecordException(
          Reason.INVALID_VALUE,
          field
              + " is "
              + SafeText.quote(symbol)
              + ", but must be one of "
              + type.getEnumSymbols());
    }
    return CLASSES.createEnum(symbol, type);
  }

  static Object element(@Nullable Object value, String field) {
    if (value == null) {
      throw new UnusableRecordException(Reason.INVALID_VALUE, field + " has a null element");
    }
    return value;
  }
}
