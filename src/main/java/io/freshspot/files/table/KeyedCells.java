package io.freshspot.files.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Makes rows of values that come by name. Each new name is a new column. */
public final class KeyedCells {
  private final List<String> names = new ArrayList<>();
  private final Map<String, Integer> columns = new HashMap<>();

  /** The names so far. The list grows as values are put. */
  public List<String> names() {
    return names;
  }

  /** Puts a value in its place among a row's cells. */
  public void put(String name, String value, List<String> cells) {
    Integer column = columns.get(name);
    if (column == null) {
      if (names.size() == Table.MAX_COLUMNS) {
        return;
      }
      column = names.size();
      columns.put(name, column);
      names.add(name);
    }
    while (cells.size() <= column) {
      cells.add("");
    }
    cells.set(column, value);
  }
}
