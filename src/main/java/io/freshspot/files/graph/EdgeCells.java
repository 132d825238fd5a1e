package io.freshspot.files.graph;

import io.freshspot.files.table.KeyedCells;
import io.freshspot.files.table.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Makes a row of an edge: its two ends, and then its attributes. */
final class EdgeCells {
  private final KeyedCells columns = new KeyedCells();

  EdgeCells() {
    row(0, "", "", Map.of());
  }

  List<String> names() {
    return columns.names();
  }

  Row row(long line, String user, String friend, Map<String, String> attributes) {
    List<String> cells = new ArrayList<>();
    attributes.forEach(
        (name, value) ->
            columns.put(name.equals("start") ? "since" : name, Row.trim(value), cells));
    columns.put("user", Row.trim(user), cells);
    columns.put("friend", Row.trim(friend), cells);
    return Row.of(line, cells);
  }
}
