package io.freshspot.files.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.freshspot.files.graph.NodeLinkReader;
import io.freshspot.files.source.LenientJson;
import io.freshspot.files.source.LineReader;
import io.freshspot.files.source.OpenFile;
import io.freshspot.files.source.ParserReadLimit;
import io.freshspot.files.source.Sources;
import io.freshspot.files.table.Row;
import io.freshspot.files.table.RowSource;
import io.freshspot.files.table.TableKind;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows of JSON Lines, of a JSON array, or of indented objects one after another. */
abstract class JsonRows implements RowSource {
  private static final Pattern ARRAY = Pattern.compile("(?:\\s|//.*+)*+\\[\\s*[\\[{\\]]");
  private static final Pattern INDENTED = Pattern.compile("(?:\\s|//.*+)*+\\{ *\\R");

  final JsonCells cells = new JsonCells();

  /** The rows of any JSON file, wherever in it they are. */
  static RowSource open(OpenFile content, TableKind wanted) throws IOException {
    BufferedReader text = new BufferedReader(content.text());
    JsonShape shape = JsonShape.of(text, wanted, content.source().options().columns().values());
    content.reporting().found("format", "JSON");
    boolean array = ARRAY.matcher(content.head()).lookingAt();
    return switch (shape.form()) {
      case NODE_LINK -> NodeLinkReader.read(content, text);
      case WRAPPED, KEYED, NEIGHBOURS -> new WrappedJsonRows(content, text, shape);
      case BY_COLUMN ->
          throw Sources.error(
              content.source(),
              "this JSON lists each column apart; save an object for each row,"
                  + " as pandas does with orient='records'");
      case PLAIN -> {
        if (array || shape.spansLines() || INDENTED.matcher(content.head()).lookingAt()) {
          yield new Values(text, array);
        }
        content.reporting().found("format", "JSON Lines");
        yield new Lines(text);
      }
    };
  }

  @Override
  public List<String> names() {
    return cells.columns().names();
  }

  private static final class Values extends JsonRows {
    private final ParserReadLimit readLimit;
    private final JsonParser json;
    private final boolean array;

    Values(Reader text, boolean array) throws IOException {
      this.array = array;
      readLimit = new ParserReadLimit(text, LineReader.MAX_CHARS);
      json = LenientJson.FACTORY.createParser(readLimit);
    }

    @Override
    public @Nullable Row next() throws IOException {
      readLimit.rearm();
      JsonToken token = json.nextToken();
      while (array && token != null && isOuterBracket(token)) {
        token = json.nextToken();
      }
      return token == null ? null : cells.row(json, json.currentTokenLocation().getLineNr());
    }

    private boolean isOuterBracket(JsonToken token) {
      return token == JsonToken.END_ARRAY
          || (token == JsonToken.START_ARRAY && json.getParsingContext().getNestingDepth() == 1);
    }
  }

  /** Parsed line by line, so that a broken one costs only itself. */
  private static final class Lines extends JsonRows {
    private final LineReader lines;

    Lines(Reader text) {
      lines = new LineReader(text);
    }

    @Override
    public @Nullable Row next() throws IOException {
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
            Row row = cells.row(json, lines.number());
            return json.nextToken() == null ? row : Row.broken(row.line(), "several JSON values");
          }
        } catch (JsonProcessingException e) {
          return Row.broken(lines.number(), LenientJson.cause(e));
        }
      }
      return null;
    }
  }
}
