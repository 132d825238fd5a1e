package io.freshspot.files.graph;

import io.freshspot.files.source.Decimals;
import io.freshspot.files.source.LineReader;
import io.freshspot.files.source.OpenFile;
import io.freshspot.files.source.Sources;
import io.freshspot.files.table.Row;
import io.freshspot.files.table.RowSource;
import io.freshspot.files.table.Separator;
import io.freshspot.files.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The edges of KONECT and MatrixMarket files: two nodes, then perhaps a weight, and in KONECT a
 * time. The first line says what the weight means.
 */
final class NumberedEdges implements RowSource {
  static final String TWO_KINDS =
      "this graph joins two kinds of node, so its edges are no friendships";

  private static final Pattern KONECT =
      Pattern.compile(
          "\\s*%[ \\t]*(sym|asym|bip)[ \\t]+(\\w*(?:weighted|positive|signed|dynamic))\\b");
  private static final Pattern MATRIX_MARKET =
      Pattern.compile("(?i)\\s*%%? ?MatrixMarket\\s+matrix\\s+(\\w+)");

  private final OpenFile content;
  private final LineReader lines;
  private final List<String> columns;
  private final boolean changes;
  private final List<String> names = new ArrayList<>(List.of("user", "friend"));
  private boolean sizeIsNext;
  private long promised = -1;
  private long given;

  private NumberedEdges(OpenFile content, String format, boolean changes) {
    this.content = content;
    this.changes = changes;
    lines = new LineReader(content.text());
    columns = List.of("user", "friend", changes ? "change" : "sign", "time");
    content.reporting().found("format", format);
  }

  /** The edges, or null if the file is in neither format. */
  static @Nullable RowSource of(OpenFile content) {
    Matcher konect = KONECT.matcher(content.head());
    Matcher matrix = MATRIX_MARKET.matcher(content.head());
    if (konect.lookingAt()) {
      if (konect.group(1).equals("bip")) {
        throw Sources.error(content.source(), TWO_KINDS);
      }
      return new NumberedEdges(content, "KONECT", konect.group(2).matches("dynamic|unweighted"));
    } else if (!matrix.lookingAt()) {
      return null;
    } else if (!matrix.group(1).equalsIgnoreCase("coordinate")) {
      throw Sources.error(content.source(), "this matrix is dense; save it in coordinate format");
    }
    NumberedEdges edges = new NumberedEdges(content, "MatrixMarket", false);
    edges.sizeIsNext = true;
    return edges;
  }

  @Override
  public @Nullable Row next() throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (line.length() > LineReader.MAX_CHARS) {
        return Row.broken(lines.number(), LineReader.TOO_LONG);
      }
      List<String> cells = Separator.WHITESPACE.split(line.replace(',', ' '));
      boolean data = !cells.isEmpty() && !cells.get(0).startsWith("%");
      if (data && !(sizeIsNext && readSize(cells))) {
        return edge(cells);
      }
    }
    if (promised >= 0 && promised != given) {
      content
          .reporting()
          .note("the size line promises " + promised + " entries, but there are " + given);
    }
    return null;
  }

  private boolean readSize(List<String> cells) {
    sizeIsNext = false;
    if (cells.size() != 3) {
      return false;
    } else if (!cells.get(0).equals(cells.get(1))) {
      throw Sources.error(content.source(), "the matrix is not square: " + TWO_KINDS);
    }
    promised = (long) Decimals.parse(cells.get(2));
    return true;
  }

  private Row edge(List<String> cells) {
    given++;
    if (changes && cells.size() == 3 && Decimals.parse(cells.get(2)) >= GexfReader.LEAST_EPOCH) {
      // The weight is left out, and the time comes in its place.
      cells.add(2, "+");
    } else if (changes && cells.size() > 2) {
      cells.set(2, Decimals.parse(cells.get(2)) < 0 ? "-" : "+");
    }
    // KONECT writes 0 for a time that is not known.
    if (cells.size() > 3 && cells.get(3).equals("0")) {
      cells.set(3, "");
    }
    Row row = Row.of(lines.number(), cells);
    while (names.size() < Math.min(row.width(), Table.MAX_COLUMNS)) {
      names.add(names.size() < columns.size() ? columns.get(names.size()) : "");
    }
    return row;
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public Layout layout() {
    return Layout.EDGES;
  }
}
