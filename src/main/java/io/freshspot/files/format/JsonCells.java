package io.freshspot.files.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.freshspot.files.table.KeyedCells;
import io.freshspot.files.table.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** Makes a row of a JSON value. Each key is a column, named like {@code venue.location.lat}. */
final class JsonCells {
  static final int MAX_NAME_CHARS = 200;

  private static final Pattern ID = Pattern.compile("(?i)((user|friend)_?)?id");

  private final KeyedCells columns = new KeyedCells();

  KeyedCells columns() {
    return columns;
  }

  /** The value at the parser as a row. An array's items are cells in their order. */
  Row row(JsonParser json, long line) throws IOException {
    return row(json, line, new ArrayList<>());
  }

  /** The same, added to some cells that are already known. */
  Row row(JsonParser json, long line, List<String> cells) throws IOException {
    if (json.currentToken() == JsonToken.START_OBJECT) {
      flatten(json, "", cells);
    } else if (json.currentToken() == JsonToken.START_ARRAY) {
      while (json.nextToken() != JsonToken.END_ARRAY) {
        cells.add(text(json));
      }
    } else {
      return Row.broken(line, "not a JSON object");
    }
    return Row.of(line, cells);
  }

  private void flatten(JsonParser json, String prefix, List<String> cells) throws IOException {
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      String name = prefix.isEmpty() ? key : prefix + key;
      JsonToken token = json.nextToken();
      if (name.length() > MAX_NAME_CHARS) {
        json.skipChildren();
      } else if (token == JsonToken.START_OBJECT) {
        flatten(json, name + ".", cells);
      } else if (token != JsonToken.VALUE_NULL) {
        columns.put(name, text(json), cells);
      }
    }
  }

  /** A value as it was written; an array as {@code [a,b]}, in which an object is its id. */
  static String text(JsonParser json) throws IOException {
    JsonToken token = json.currentToken();
    if (token == JsonToken.START_ARRAY) {
      StringJoiner items = new StringJoiner(",", "[", "]");
      while (json.nextToken() != JsonToken.END_ARRAY) {
        items.add(text(json));
      }
      return items.toString();
    } else if (token == JsonToken.START_OBJECT) {
      return idOf(json);
    }
    return token == JsonToken.VALUE_NULL ? "" : Row.trim(json.getText());
  }

  private static String idOf(JsonParser json) throws IOException {
    String id = "null";
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      if (json.nextToken().isScalarValue() && ID.matcher(key).matches()) {
        id = text(json);
      }
      json.skipChildren();
    }
    return id;
  }
}
