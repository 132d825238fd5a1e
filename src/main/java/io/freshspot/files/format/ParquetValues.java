package io.freshspot.files.format;

import io.freshspot.files.source.TextEncoding;
import io.freshspot.files.table.Row;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.StringLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.UUIDLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/** Writes a Parquet column's values as a text file would have them. */
final class ParquetValues {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;
  private static final int MAX_SCALE = 100;

  private ParquetValues() {}

  static Function<ColumnReader, String> of(PrimitiveType type) {
    LogicalTypeAnnotation logical = type.getLogicalTypeAnnotation();
    boolean unsigned = logical instanceof IntLogicalTypeAnnotation integer && !integer.isSigned();
    return switch (type.getPrimitiveTypeName()) {
      case BOOLEAN -> column -> Boolean.toString(column.getBoolean());
      // By way of its shortest text, so that 48.85f does not become 48.849998474.
      case FLOAT -> column -> number(Double.parseDouble(Float.toString(column.getFloat())));
      case DOUBLE -> column -> number(column.getDouble());
      case INT32 ->
          integers(
              logical, c -> unsigned ? Integer.toUnsignedLong(c.getInteger()) : c.getInteger());
      case INT64 ->
          unsigned
              ? column -> Long.toUnsignedString(column.getLong())
              : integers(logical, ColumnReader::getLong);
      case INT96 -> column -> julianTime(column.getBinary());
      case BINARY, FIXED_LEN_BYTE_ARRAY -> column -> bytes(logical, column.getBinary());
    };
  }

  /** A data frame keeps whole numbers as doubles once one of them is missing. */
  private static String number(double value) {
    if (Double.isNaN(value)) {
      return "";
    }
    return value == Math.rint(value) && Math.abs(value) < 1e18
        ? Long.toString((long) value)
        : Double.toString(value);
  }

  private static Function<ColumnReader, String> integers(
      @Nullable LogicalTypeAnnotation logical, ToLongFunction<ColumnReader> value) {
    if (logical instanceof TimestampLogicalTypeAnnotation time) {
      ChronoUnit unit = ChronoUnit.valueOf(time.getUnit().name());
      return column -> {
        String utc = Instant.EPOCH.plus(value.applyAsLong(column), unit).toString();
        return time.isAdjustedToUTC() ? utc : utc.substring(0, utc.length() - 1);
      };
    } else if (logical instanceof TimeLogicalTypeAnnotation clock) {
      ChronoUnit unit = ChronoUnit.valueOf(clock.getUnit().name());
      return column -> LocalTime.MIDNIGHT.plus(value.applyAsLong(column), unit).toString();
    } else if (logical instanceof DateLogicalTypeAnnotation) {
      return column -> LocalDate.ofEpochDay(value.applyAsLong(column)).toString();
    } else if (logical instanceof DecimalLogicalTypeAnnotation decimal) {
      return column -> decimal(BigInteger.valueOf(value.applyAsLong(column)), decimal);
    }
    return column -> Long.toString(value.applyAsLong(column));
  }

  /** Spark's and Hive's timestamp: the nanoseconds of the day in UTC, and then the Julian day. */
  private static String julianTime(Binary value) {
    ByteBuffer bytes = ByteBuffer.wrap(value.getBytes()).order(ByteOrder.LITTLE_ENDIAN);
    long nanos = bytes.getLong();
    return Instant.ofEpochSecond((bytes.getInt() - JULIAN_DAY_OF_1970) * 86_400, nanos).toString();
  }

  private static String bytes(@Nullable LogicalTypeAnnotation logical, Binary value) {
    if (logical instanceof DecimalLogicalTypeAnnotation decimal) {
      return decimal(new BigInteger(value.getBytes()), decimal);
    } else if (logical instanceof UUIDLogicalTypeAnnotation) {
      ByteBuffer bytes = ByteBuffer.wrap(value.getBytes());
      return new UUID(bytes.getLong(), bytes.getLong()).toString();
    }
    // Old writers do not mark their strings, and GeoParquet does not mark its geometry.
    String text = value.toStringUsingUTF8();
    boolean isText =
        logical instanceof StringLogicalTypeAnnotation
            || text.chars().noneMatch(c -> c < '\t' || c == TextEncoding.UNDECODABLE);
    return isText ? Row.trim(text) : HexFormat.of().formatHex(value.getBytes());
  }

  private static String decimal(BigInteger digits, DecimalLogicalTypeAnnotation type) {
    BigDecimal value = new BigDecimal(digits, type.getScale()).stripTrailingZeros();
    return type.getScale() > MAX_SCALE ? value.toString() : value.toPlainString();
  }
}
