package io.freshspot.wire.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.freshspot.wire.Reason;
import io.freshspot.wire.UnusableRecordException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A change to a database's row, from Debezium's envelope or from its flattened form.
 *
 * @param row the row as it now is, or as it was when it was deleted
 * @param before the row before an update, if the event has it
 * @param time when the database committed the change, as nearly as is known
 */
record RowChange(Operation operation, ObjectNode row, @Nullable ObjectNode before, long time) {
  private static final String MARK_PREFIX = "__";
  private static final String DELETED = "__deleted";
  private static final String OP = "__op";

  enum Operation {
    /** An insert or an update. */
    WRITE,
    DELETE,
    SNAPSHOT,
    /** A row that exists, with no word of how it came to. */
    UNKNOWN
  }

  static boolean mayMarkDeletion(String name) {
    return name.equalsIgnoreCase(DELETED) || name.equalsIgnoreCase(OP);
  }

  static boolean marksDeletion(String name, String value) {
    return value.equalsIgnoreCase(name.equalsIgnoreCase(OP) ? "d" : "true");
  }

  /** The change, if the value has the fields of one. */
  static Optional<RowChange> of(ObjectNode value, long sentAt) {
    Map<String, JsonNode> fields = new HashMap<>();
    value.properties().forEach(f -> fields.put(f.getKey().toLowerCase(Locale.ROOT), f.getValue()));
    if (!fields.containsKey(DELETED) && !fields.containsKey(OP)) {
      return isEnvelope(fields) ? Optional.of(ofEnvelope(fields, sentAt)) : Optional.empty();
    }
    Operation operation =
        marksDeletion(DELETED, at(fields, DELETED).asText())
            ? Operation.DELETE
            : at(fields, OP).isTextual() ? operation(at(fields, OP).asText()) : Operation.UNKNOWN;
    value.properties().removeIf(field -> field.getKey().startsWith(MARK_PREFIX));
    long time = at(fields, "__source_ts_ms").asLong(0);
    return Optional.of(
        new RowChange(operation, value, null, firstKnown(time, at(fields, "__ts_ms"), sentAt)));
  }

  /** A table may have columns of these names too. */
  private static boolean isEnvelope(Map<String, JsonNode> fields) {
    return at(fields, "op").isTextual()
        && (fields.containsKey("before")
            || fields.containsKey("after")
            || at(fields, "source").isObject());
  }

  private static RowChange ofEnvelope(Map<String, JsonNode> fields, long sentAt) {
    Operation operation = operation(at(fields, "op").asText());
    long time =
        firstKnown(at(fields, "source").path("ts_ms").asLong(0), at(fields, "ts_ms"), sentAt);
    ObjectNode before = at(fields, "before") instanceof ObjectNode old ? old : null;
    if (operation == Operation.DELETE) {
      if (before == null) {
        throw unidentified("the deletion has no 'before'");
      }
      return new RowChange(operation, before, null, time);
    }
    if (at(fields, "after") instanceof ObjectNode after) {
      return new RowChange(operation, after, before, time);
    }
    throw new UnusableRecordException(Reason.MISSING_FIELD, "the change has no row in 'after'");
  }

  static UnusableRecordException unidentified(String problem) {
    return new UnusableRecordException(
        Reason.MISSING_FIELD,
        problem + "; in PostgreSQL, run ALTER TABLE ... REPLICA IDENTITY FULL");
  }

  private static Operation operation(String code) {
    return switch (code.toLowerCase(Locale.ROOT)) {
      case "c", "u" -> Operation.WRITE;
      case "d" -> Operation.DELETE;
      case "r" -> Operation.SNAPSHOT;
      case "t" ->
          throw new UnusableRecordException(
              Reason.INVALID_VALUE,
              "the table was truncated, which names no rows, so all of them still count; use"
                  + " DELETE");
      default ->
          throw new UnusableRecordException(
              Reason.INVALID_VALUE,
              "op is " + SafeText.quote(code) + ", but must be one of c, r, u and d");
    };
  }

  /** Some of Debezium's connectors give the commit of a snapshot's row as 0. */
  private static long firstKnown(long committed, JsonNode captured, long sentAt) {
    return committed > 0 ? committed : captured.asLong(0) > 0 ? captured.asLong() : sentAt;
  }

  private static JsonNode at(Map<String, JsonNode> fields, String name) {
    return fields.getOrDefault(name, MissingNode.getInstance());
  }
}
