package io.freshspot.wire.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.freshspot.wire.Reason;
import io.freshspot.wire.UnusableRecordException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.LogicalType;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Reads one Avro value, written with any schema, as one of our records.
 *
 * <p>It follows the specification's schema resolution, except that names of records and enums play
 * no part and that a timestamp's unit is converted. Avro's own reader is not used because the
 * writer chooses the schema: a recursive one, or an array of nulls, lets a few bytes exhaust the
 * stack or spin for minutes. Here the work is at most proportional to the value's length.
 */
public final class AvroReader {
  private static final int MAX_DEPTH = 64;
  private static final int STEPS_PER_BYTE = 8;
  private static final int FREE_STEPS = 10_000;

  private final AvroInput in;
  private long stepsLeft;

  private final ReadNotes notes;

  private AvroReader(AvroInput in, ReadNotes notes) {
    this.notes = notes;
    this.in = in;
    this.stepsLeft = FREE_STEPS + (long) STEPS_PER_BYTE * in.remaining();
  }

  /** Reads from the offset to the very end of the bytes. */
  public static Object read(byte[] bytes, int offset, Schema writer, Schema ours, ReadNotes notes) {
    AvroInput in = new AvroInput(bytes, offset);
    Object record = new AvroReader(in, notes).value(writer, ours, "the value");
    if (in.remaining() > 0) {
      throw AvroInput.malformed(in.remaining() + " bytes follow the record's end");
    }
    if (record == null) {
      throw new UnusableRecordException(Reason.EMPTY, "the value is Avro's null");
    }
    return record;
  }

  private @Nullable Object value(Schema declared, Schema wanted, String field) {
    step();
    Schema writer = branch(declared);
    Schema.Type written = writer.getType();
    if (written == Schema.Type.NULL) {
      return null;
    }
    Schema ours = PartialRecord.required(wanted);
    if (!isPromotable(written, ours.getType())) {
      throw new UnusableRecordException(
          Reason.INCOMPATIBLE_SCHEMA,
          "%s is written as %s, which cannot be read as %s"
              .formatted(field, written.getName(), ours.getType().getName()));
    }
    return switch (ours.getType()) {
      case RECORD -> record(writer, ours);
      case ARRAY -> array(writer.getElementType(), ours.getElementType(), field);
      case ENUM -> PartialRecord.symbol(symbol(writer), ours, field);
      case STRING -> in.readString();
      case BYTES -> in.readBytes();
      case BOOLEAN -> in.readBoolean();
      case INT -> in.readInt();
      case LONG -> PartialRecord.isTime(ours) ? time(writer) : (Object) in.readLong();
      case DOUBLE -> number(written);
      default -> throw new IllegalStateException("no record of ours has a " + ours.getType());
    };
  }

  private static boolean isPromotable(Schema.Type written, Schema.Type ours) {
    return switch (ours) {
      case STRING, BYTES -> written == Schema.Type.STRING || written == Schema.Type.BYTES;
      case LONG -> written == Schema.Type.LONG || written == Schema.Type.INT;
      case DOUBLE ->
          written == Schema.Type.DOUBLE
              || written == Schema.Type.FLOAT
              || isPromotable(written, Schema.Type.LONG);
      default -> written == ours;
    };
  }

  private Object record(Schema writer, Schema ours) {
    PartialRecord partial = new PartialRecord(ours, notes);
    for (Schema.Field written : writer.getFields()) {
      step();
      Schema type = branch(written.schema());
      Schema.Field field = fieldFor(written.name(), writer, ours);
      if (field == null) {
        passOver(type, ours, written.name(), partial);
      } else if (FieldNames.toleratesMisfit(field, written.name())
          && !isPromotable(type.getType(), PartialRecord.required(field.schema()).getType())) {
        skip(type, 0);
      } else {
        partial.set(field, value(type, field.schema(), field.name()));
      }
    }
    return partial.finish();
  }

  /** A name in another case counts unless the writer also has the exact one. */
  private static Schema.@Nullable Field fieldFor(String name, Schema writer, Schema ours) {
    Schema.Field exact = ours.getField(name);
    if (exact != null) {
      return exact;
    }
    Schema.Field variant = FieldNames.inAnotherCase(ours, name);
    return variant != null && writer.getField(variant.name()) == null ? variant : null;
  }

  private void passOver(Schema type, Schema ours, String name, PartialRecord partial) {
    notes.ignoredField();
    Schema.Field meant = FieldNames.misspelt(ours, name);
    if (meant == null) {
      skip(type, 0);
    } else if (FieldNames.fits(meant, wordOrSkip(type))) {
      partial.misspelt(meant, name);
    }
  }

  /** Reads a boolean, symbol or string as text. Anything else is skipped, and gives none. */
  private String wordOrSkip(Schema type) {
    return switch (type.getType()) {
      case BOOLEAN -> String.valueOf(in.readBoolean());
      case ENUM -> symbol(type);
      case STRING -> UTF_8.decode(in.readBytes()).toString();
      default -> {
        skip(type, 0);
        yield "";
      }
    };
  }

  private List<Object> array(Schema writer, Schema ours, String field) {
    List<Object> elements = new ArrayList<>();
    for (long left = in.readBlockSize(); left > 0; left = next(left)) {
      elements.add(PartialRecord.element(value(writer, ours, field), field));
    }
    return elements;
  }

  private String symbol(Schema writer) {
    List<String> symbols = writer.getEnumSymbols();
    return symbols.get(in.readChoice(symbols.size()));
  }

  private double number(Schema.Type written) {
    return switch (written) {
      case DOUBLE -> in.readDouble();
      case FLOAT -> in.readFloat();
      default -> (double) in.readLong();
    };
  }

  private Instant time(Schema writer) {
    LogicalType unit = writer.getLogicalType();
    long perMilli =
        switch (unit == null ? "" : unit.getName()) {
          case "timestamp-micros", "local-timestamp-micros" -> 1_000;
          case "timestamp-nanos", "local-timestamp-nanos" -> 1_000_000;
          default -> 1;
        };
    return Instant.ofEpochMilli(Math.floorDiv(in.readLong(), perMilli));
  }

  private void skip(Schema declared, int depth) {
    step();
    if (depth > MAX_DEPTH) {
      throw AvroInput.malformed("it is nested more than " + MAX_DEPTH + " deep");
    }
    Schema writer = branch(declared);
    switch (writer.getType()) {
      case RECORD -> writer.getFields().forEach(field -> skip(field.schema(), depth + 1));
      case ARRAY -> {
        for (long left = in.readBlockSize(); left > 0; left = next(left)) {
          skip(writer.getElementType(), depth + 1);
        }
      }
      case MAP -> {
        for (long left = in.readBlockSize(); left > 0; left = next(left)) {
          in.skip(in.readLong());
          skip(writer.getValueType(), depth + 1);
        }
      }
      case STRING, BYTES -> in.skip(in.readLong());
      case FIXED -> in.skip(writer.getFixedSize());
      case INT, LONG, ENUM -> in.readLong();
      case FLOAT -> in.skip(Float.BYTES);
      case DOUBLE -> in.skip(Double.BYTES);
      case BOOLEAN -> in.skip(1);
      case NULL, UNION -> {}
    }
  }

  private Schema branch(Schema type) {
    return type.isUnion() ? type.getTypes().get(in.readChoice(type.getTypes().size())) : type;
  }

  /** The elements left in this block after one more, or else the size of the next block. */
  private long next(long left) {
    return left > 1 ? left - 1 : in.readBlockSize();
  }

  private void step() {
    if (--stepsLeft < 0) {
      throw AvroInput.malformed("it claims far more values than it has bytes");
    }
  }
}
