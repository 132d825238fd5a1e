package io.freshspot.files.graph;

import io.freshspot.files.source.LineReader;
import io.freshspot.files.source.OpenFile;
import io.freshspot.files.source.Sources;
import io.freshspot.files.table.RowSource;
import io.freshspot.files.table.Table;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.Reader;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads GML, one node or edge at a time. JGraphT's importer holds the whole parse tree, and drops
 * without a word each edge whose ids pass 32 bits.
 */
final class GmlReader {
  private static final Pattern ENTITY =
      Pattern.compile("&(#\\d{1,6}|#x\\p{XDigit}{1,5}|amp|quot|lt|gt);");
  private static final Map<String, String> NAMED =
      Map.of("amp", "&", "quot", "\"", "lt", "<", "gt", ">");

  private enum Token {
    OPEN,
    CLOSE,
    VALUE,
    END
  }

  private final OpenFile content;
  private final Reader text;
  private final GraphRows graph;
  private final StringBuilder value = new StringBuilder();
  private int ahead = ' ';
  private long line = 1;

  private GmlReader(OpenFile content) throws IOException {
    this.content = content;
    text = new BufferedReader(content.text());
    graph = new GraphRows(content, "GML");
  }

  static RowSource read(OpenFile content) throws IOException {
    GmlReader file = new GmlReader(content);
    int graphs = 0;
    for (Token token = file.next(); token != Token.END; token = file.next()) {
      if (token == Token.OPEN && graphs++ == 0) {
        file.readGraph();
      } else if (token == Token.OPEN) {
        content.reporting().note("only the first graph is read");
        file.skipList();
      }
    }
    return file.graph.byLabel();
  }

  private void readGraph() throws IOException {
    while (nextInList() != Token.CLOSE) {
      String key = value.toString();
      long start = line;
      if (valueOfKey() != Token.OPEN) {
        continue;
      }
      Map<String, String> fields = fields();
      if (key.equals("node")) {
        String label = fields.getOrDefault("label", fields.getOrDefault("name", ""));
        graph.node(take(fields, "id"), label);
      } else if (key.equals("edge")) {
        fields.remove("id");
        graph.edge(start, take(fields, "source"), take(fields, "target"), fields);
      }
    }
  }

  private static String take(Map<String, String> fields, String key) {
    return Objects.requireNonNullElse(fields.remove(key), "");
  }

  /** The plain values of the list just opened. */
  private Map<String, String> fields() throws IOException {
    Map<String, String> fields = new LinkedHashMap<>();
    while (nextInList() != Token.CLOSE) {
      String key = value.toString();
      if (valueOfKey() == Token.OPEN) {
        skipList();
      } else if (fields.size() < Table.MAX_COLUMNS) {
        fields.put(key, ENTITY.matcher(value).replaceAll(GmlReader::character));
      }
    }
    return fields;
  }

  private static String character(MatchResult entity) {
    String name = entity.group(1);
    String plain = NAMED.get(name);
    if (plain == null) {
      boolean hex = name.charAt(1) == 'x';
      plain = Character.toString(Integer.parseInt(name.substring(hex ? 2 : 1), hex ? 16 : 10));
    }
    return Matcher.quoteReplacement(plain);
  }

  private Token valueOfKey() throws IOException {
    Token token = nextInList();
    if (token == Token.CLOSE) {
      throw Sources.error(content.source(), line, "not valid GML: a key has no value");
    }
    return token;
  }

  private void skipList() throws IOException {
    for (long depth = 1; depth > 0; ) {
      Token token = nextInList();
      depth += token == Token.OPEN ? 1 : 0;
      depth -= token == Token.CLOSE ? 1 : 0;
    }
  }

  private Token nextInList() throws IOException {
    Token token = next();
    if (token == Token.END) {
      throw new EOFException();
    }
    return token;
  }

  private Token next() throws IOException {
    skipBlanksAndComments();
    value.setLength(0);
    if (ahead < 0) {
      return Token.END;
    } else if (ahead == '[' || ahead == ']') {
      return advance() == '[' ? Token.OPEN : Token.CLOSE;
    }
    boolean quoted = ahead == '"';
    if (quoted) {
      advance();
    }
    while (ahead >= 0 && (quoted ? ahead != '"' : ahead > ' ' && ahead != '[' && ahead != ']')) {
      if (value.append((char) advance()).length() > LineReader.MAX_CHARS) {
        throw Sources.error(content.source(), line, "a value is " + LineReader.TOO_LONG);
      }
    }
    if (quoted) {
      advance();
    }
    return Token.VALUE;
  }

  private void skipBlanksAndComments() throws IOException {
    boolean comment = false;
    while (ahead >= 0 && (comment || ahead <= ' ' || ahead == '#')) {
      int c = advance();
      comment = c == '#' || (comment && c != '\n' && c != '\r');
    }
  }

  private int advance() throws IOException {
    int c = ahead;
    line += c == '\n' ? 1 : 0;
    ahead = text.read();
    return c;
  }
}
