package io.freshspot.files.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import io.freshspot.files.format.JsonShape.Form;
import io.freshspot.files.source.LenientJson;
import io.freshspot.files.source.LineReader;
import io.freshspot.files.source.MessageText;
import io.freshspot.files.source.OpenFile;
import io.freshspot.files.source.ParserReadLimit;
import io.freshspot.files.source.ReportBuilder;
import io.freshspot.files.table.ColumnRole;
import io.freshspot.files.table.Row;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rows inside a JSON object, or inside each of several, such as the pages of an API. */
final class WrappedJsonRows extends JsonRows {
  private static final int UNREAD_SHOWN = 5;

  private final ReportBuilder reporting;
  private final JsonShape shape;
  private final ParserReadLimit readLimit;
  private final JsonParser json;
  private final Map<String, Long> unread = new LinkedHashMap<>();
  private boolean inRows;

  /** The user that the wrapper names for its rows, if it does. */
  private String owner = "";

  private String ownerKey = "";
  private int namesSeen;
  private boolean namesUsers;

  WrappedJsonRows(OpenFile content, Reader text, JsonShape shape) throws IOException {
    this.shape = shape;
    reporting = content.reporting();
    readLimit = new ParserReadLimit(text, LineReader.MAX_CHARS);
    json = LenientJson.FACTORY.createParser(readLimit);
    if (shape.form() == Form.WRAPPED) {
      reporting.found("array", MessageText.oneLine(shape.path()));
    }
  }

  @Override
  public List<String> names() {
    return shape.form() == Form.NEIGHBOURS ? List.of("user", "friends") : super.names();
  }

  @Override
  public Layout layout() {
    return shape.form() == Form.NEIGHBOURS ? Layout.ADJACENCY : Layout.COLUMNS;
  }

  @Override
  public @Nullable Row next() throws IOException {
    for (JsonToken token = advance(); token != null; token = advance()) {
      if (inRows && token != JsonToken.END_ARRAY) {
        return row();
      }
      inRows = false;
      if (token == JsonToken.FIELD_NAME && shape.form() != Form.WRAPPED) {
        return valueOf(json.currentName());
      } else if (token == JsonToken.FIELD_NAME) {
        enterField(path());
      } else if (token == JsonToken.START_OBJECT && path().isEmpty()) {
        owner = "";
      }
    }
    unread.forEach(
        (path, count) ->
            reporting.note(MessageText.quote(path) + " is not read; its length is " + count));
    return null;
  }

  private @Nullable JsonToken advance() throws IOException {
    readLimit.rearm();
    return json.nextToken();
  }

  private Row valueOf(String key) throws IOException {
    json.nextToken();
    List<String> first = new ArrayList<>();
    if (shape.form() == Form.NEIGHBOURS) {
      first.add(Row.trim(key));
      if (json.isExpectedStartObjectToken()) {
        return friendsByKey(first);
      }
    }
    return cells.row(json, line(), first);
  }

  /** As in NetworkX's dictionary of dictionaries, and Firebase's {@code {"bob": true}}. */
  private Row friendsByKey(List<String> ids) throws IOException {
    long line = line();
    for (String friend = json.nextFieldName(); friend != null; friend = json.nextFieldName()) {
      JsonToken value = json.nextToken();
      if (value == JsonToken.VALUE_FALSE || value == JsonToken.VALUE_NULL) {
        reporting.note("a key whose value is false or null is no friend");
      } else {
        ids.add(Row.trim(friend));
        if (value != JsonToken.VALUE_TRUE) {
          reporting.note("each inner key is taken as a friend, and its value is not read");
        }
      }
      json.skipChildren();
    }
    return Row.of(line, ids);
  }

  private Row row() throws IOException {
    boolean object = json.currentToken() == JsonToken.START_OBJECT;
    Row row = cells.row(json, line());
    if (!object || owner.isEmpty() || rowsNameUsers()) {
      return row;
    }
    cells.columns().put(ownerKey, owner, row.cells());
    return row;
  }

  private boolean rowsNameUsers() {
    if (namesSeen != names().size()) {
      namesSeen = names().size();
      namesUsers =
          names().stream()
              .anyMatch(name -> !name.equals(ownerKey) && ColumnRole.USER.isNamed(name));
    }
    return namesUsers;
  }

  private void enterField(String path) throws IOException {
    JsonToken token = json.nextToken();
    if (token == JsonToken.START_ARRAY) {
      inRows = path.equals(shape.path());
      if (!inRows) {
        passOver(path);
      }
    } else if (token.isScalarValue() && owner.isEmpty() && ColumnRole.USER.isNamed(path)) {
      owner = JsonCells.text(json);
      ownerKey = "../" + path;
    }
  }

  /** The array {@code columns} names the cells of rows that are arrays, as pandas writes them. */
  private void passOver(String path) throws IOException {
    boolean header = path.equals("columns") && names().isEmpty();
    long count = 0;
    for (JsonToken item = advance(); item != JsonToken.END_ARRAY; item = advance()) {
      if (header && item == JsonToken.VALUE_STRING) {
        cells.columns().put(json.getText(), "", new ArrayList<>());
      }
      count += json.currentToken().isStructStart() ? 1 : 0;
      json.skipChildren();
    }
    if (count > 0 && (unread.size() < UNREAD_SHOWN || unread.containsKey(path))) {
      unread.merge(path, count, Long::sum);
    } else if (count > 0) {
      reporting.note("more than " + UNREAD_SHOWN + " arrays are not read");
    }
  }

  private String path() {
    Deque<String> keys = new ArrayDeque<>();
    for (JsonStreamContext at = json.getParsingContext(); at != null; at = at.getParent()) {
      if (at.getCurrentName() != null) {
        keys.addFirst(at.getCurrentName());
      }
    }
    return String.join(".", keys);
  }

  private long line() {
    return json.currentTokenLocation().getLineNr();
  }
}
