package io.freshspot.wire.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BigIntegerNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Decimals and times, as Avro's logical types, Kafka Connect and Debezium name and encode them. */
final class LogicalValues {
  static final String CONNECT_NAME = "connect.name";

  private static final String DECIMAL = "decimal";
  private static final String CONNECT_DECIMAL = "org.apache.kafka.connect.data.Decimal";
  private static final String VARIABLE_DECIMAL = "io.debezium.data.VariableScaleDecimal";
  private static final String UUID_TYPE = "uuid";

  /** Past these, a decimal is no id or coordinate, and working it out could take very long. */
  private static final int MAX_DECIMAL_BYTES = 128;

  private static final int MAX_SCALE = 400;
  private static final Pattern SCALE = Pattern.compile("-?[0-9]{1,3}");

  private LogicalValues() {}

  /** What the writer says that a value means; empty if nothing. */
  static String nameOf(Schema type) {
    String name = type.getProp("logicalType");
    if (name == null) {
      name = type.getProp(CONNECT_NAME);
    }
    if (name == null && type.getType() == Schema.Type.RECORD) {
      name = type.getFullName();
    }
    return name == null ? "" : name;
  }

  static boolean isDecimal(Schema type) {
    String name = nameOf(type);
    return name.equals(DECIMAL) || name.equals(CONNECT_DECIMAL) || name.equals(VARIABLE_DECIMAL);
  }

  static boolean isUuid(Schema type) {
    return nameOf(type).equals(UUID_TYPE);
  }

  /** A time in epoch milliseconds. Without a unit that is known, it is taken to be in them. */
  static long millis(String name, long time) {
    return switch (name) {
      case "timestamp-micros", "local-timestamp-micros", "io.debezium.time.MicroTimestamp" ->
          Math.floorDiv(time, 1_000);
      case "timestamp-nanos", "local-timestamp-nanos", "io.debezium.time.NanoTimestamp" ->
          Math.floorDiv(time, 1_000_000);
      case "date", "org.apache.kafka.connect.data.Date", "io.debezium.time.Date" ->
          time == (int) time ? time * Duration.ofDays(1).toMillis() : time;
      default -> time;
    };
  }

  /**
   * A decimal as a number, a time as milliseconds and a UUID as text. Any other value, and one that
   * is not what its type says, stays as it is.
   */
  static JsonNode plain(String name, int scale, JsonNode value) {
    return switch (name) {
      case DECIMAL, CONNECT_DECIMAL -> decimal(value, scale, value);
      case VARIABLE_DECIMAL -> variableDecimal(value);
      case UUID_TYPE -> value.isBinary() ? uuid(value) : value;
      default ->
          value.isInt() || value.isLong()
              ? LongNode.valueOf(millis(name, value.longValue()))
              : value;
    };
  }

  /** What Debezium makes of a {@code numeric} column that declares no scale. */
  static JsonNode variableDecimal(JsonNode value) {
    JsonNode scale = value.path("scale");
    return scale.canConvertToInt() ? decimal(value.path("value"), scale.intValue(), value) : value;
  }

  /** Copies the type's properties, which may be large. */
  static int scale(Schema type) {
    if (type.getObjectProp("scale") instanceof Integer scale) {
      return scale;
    }
    return type.getObjectProp("connect.parameters") instanceof Map<?, ?> parameters
        ? scale(TextNode.valueOf(String.valueOf(parameters.get("scale"))))
        : 0;
  }

  /** Connect gives a scale as text. One that cannot be read leaves its decimal unread. */
  static int scale(JsonNode parameter) {
    if (parameter.isMissingNode() || parameter.isInt()) {
      return parameter.asInt();
    }
    return parameter.isTextual() && SCALE.matcher(parameter.textValue()).matches()
        ? parameter.asInt()
        : Integer.MAX_VALUE;
  }

  private static JsonNode decimal(JsonNode unscaled, int scale, JsonNode otherwise) {
    byte[] bytes = bytes(unscaled);
    BigDecimal number;
    if (unscaled.isFloatingPointNumber() && Math.abs(unscaled.doubleValue()) < 1L << 53) {
      // JsonConverter's decimal.format=NUMERIC writes the id 7 of a column with a scale as 7.00.
      number = unscaled.decimalValue();
    } else if (bytes == null
        || bytes.length == 0
        || bytes.length > MAX_DECIMAL_BYTES
        || scale < -MAX_SCALE
        || scale > MAX_SCALE) {
      return otherwise;
    } else {
      number = new BigDecimal(new BigInteger(bytes), scale);
    }
    return number.stripTrailingZeros().scale() <= 0
        ? BigIntegerNode.valueOf(number.toBigInteger())
        : DoubleNode.valueOf(number.doubleValue());
  }

  private static JsonNode uuid(JsonNode value) {
    byte[] bytes = bytes(value);
    if (bytes == null || bytes.length != 2 * Long.BYTES) {
      return value;
    }
    ByteBuffer halves = ByteBuffer.wrap(bytes);
    return TextNode.valueOf(new UUID(halves.getLong(), halves.getLong()).toString());
  }

  /** Bytes, which JSON has in Base64. */
  static byte @Nullable [] bytes(JsonNode value) {
    try {
      return value.binaryValue();
    } catch (IOException e) {
      return null;
    }
  }
}
