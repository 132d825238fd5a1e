package io.freshspot.local;

import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;

/** What a subject asks of a new schema, by Confluent's names. */
enum Compatibility {
  NONE,
  BACKWARD,
  BACKWARD_TRANSITIVE,
  FORWARD,
  FORWARD_TRANSITIVE,
  FULL,
  FULL_TRANSITIVE;

  /** Why the schema may not follow the earlier ones, given oldest first; empty if it may. */
  List<String> objections(Schema schema, List<Schema> earlier) {
    boolean full = name().startsWith("FULL");
    int first = name().endsWith("TRANSITIVE") ? 0 : Math.max(0, earlier.size() - 1);
    List<String> objections = new ArrayList<>();
    for (Schema old : earlier.subList(first, earlier.size())) {
      if (full || name().startsWith("BACKWARD")) {
        objections.addAll(cannotRead("the new schema cannot read an earlier one", schema, old));
      }
      if (full || name().startsWith("FORWARD")) {
        objections.addAll(cannotRead("an earlier schema cannot read the new one", old, schema));
      }
    }
    return objections;
  }

  private static List<String> cannotRead(String direction, Schema reader, Schema writer) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
        .getResult()
        .getIncompatibilities()
        .stream()
        .map(
            problem ->
                "%s: %s at %s (%s)"
                    .formatted(
                        direction, problem.getType(), problem.getLocation(), problem.getMessage()))
        .toList();
  }
}
