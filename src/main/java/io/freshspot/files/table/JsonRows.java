package io.freshspot.files.table;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.freshspot.files.source.LenientJson;
import io.freshspot.files.source.LineReader;
import io.freshspot.files.source.OpenFile;
import io.freshspot.files.source.ParserReadLimit;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The rows of JSON Lines, of a JSON array, or of indented objects one after another. Each key is a
 * column, and a nested one is named like {@code venue.location.lat}.
 */
final class JsonRows {

  private static final int MAX_NAME_CHARS = 200;
  private static final Pattern ARRAY = Pattern.compile("(?:\\s|//.*+)*+\\[\\s*[\\[{\\]]");
  private static final Pattern INDENTED = Pattern.compile("(?:\\s|//.*+)*+\\{ *\\R");

  private final List<String> names = new ArrayList<>();
  private final Map<String, Integer> columns = new HashMap<>();

  /** The keys so far. The list grows as rows are read. */
  List<String> names() {
    return names;
  }

  Row.Reader open(OpenFile content) throws IOException {
    boolean array = ARRAY.matcher(content.head()).lookingAt();
    if (!array && !INDENTED.matcher(content.head()).lookingAt()) {
      content.reporting().found("format", "JSON Lines");
      LineReader lines = new LineReader(content.text());
      return () -> nextLine(lines);
    }
    content.reporting().found("format", "JSON");
    ParserReadLimit readLimit = new ParserReadLimit(content.text(), LineReader.MAX_CHARS);
    JsonParser json = LenientJson.FACTORY.createParser(readLimit);
    return () -> {
      readLimit.rearm();
      JsonToken token = json.nextToken();
      while (array && token != null && isOuterBracket(json, token)) {
        token = json.nextToken();
      }
      return token == null ? null : row(json, json.currentTokenLocation().getLineNr());
    };
  }

  private static boolean isOuterBracket(JsonParser json, JsonToken token) {
    return token == JsonToken.END_ARRAY
        || (token == JsonToken.START_ARRAY && json.getParsingContext().getNestingDepth() == 1);
  }

  private @Nullable Row nextLine(LineReader lines) throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (line.length() > LineReader.MAX_CHARS) {
        return Row.broken(lines.number(), LineReader.TOO_LONG);
      }
      String text = Row.trim(line);
      if (LineReader.comment(text) != null) {
        continue;
      }
      try (JsonParser json =
          LenientJson.FACTORY.createParser(
              text.endsWith(",") ? text.substring(0, text.length() - 1) : text)) {
        if (json.nextToken() != null) {
          Row row = row(json, lines.number());
          return json.nextToken() == null ? row : Row.broken(row.line(), "several JSON values");
        }
      } catch (JsonProcessingException e) {
        return Row.broken(lines.number(), LenientJson.cause(e));
      }
    }
    return null;
  }

  private Row row(JsonParser json, long line) throws IOException {
    List<String> cells = new ArrayList<>();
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
        put(name, text(json), cells);
      }
    }
  }

  private void put(String name, String value, List<String> cells) {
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

  /** A value as it was written; an array as {@code [a,b]}. */
  private static String text(JsonParser json) throws IOException {
    if (json.currentToken() == JsonToken.START_ARRAY) {
      StringJoiner items = new StringJoiner(",", "[", "]");
      while (json.nextToken() != JsonToken.END_ARRAY) {
        items.add(text(json));
      }
      return items.toString();
    }
    json.skipChildren();
    JsonToken token = json.currentToken();
    return token.isScalarValue() && token != JsonToken.VALUE_NULL ? Row.trim(json.getText()) : "";
  }
}
