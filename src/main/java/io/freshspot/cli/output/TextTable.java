package io.freshspot.cli.output;

import java.util.ArrayList;
import java.util.List;

/**
 * Lays cells out in columns. For rows that arrive one by one, print {@link #header} and then each
 * {@link #row}; for rows that are all known, print {@link #lines}.
 *
 * <p>Every cell is made {@linkplain TerminalText#safe safe}. Text is cut to its column. A number is
 * never cut, and pushes the rest of its row aside. A last column of text takes the room that is
 * left.
 */
public final class TextTable {
  private static final String GAP = "  ";

  /** A column, which is never narrower than its title. */
  public record Column(String title, int width, boolean numeric) {
    public Column {
      width = Math.max(width, TerminalText.width(title));
    }

    public static Column text(String title, int width) {
      return new Column(title, width, false);
    }

    public static Column number(String title, int width) {
      return new Column(title, width, true);
    }

    /** Text for the end of a row. */
    public static Column rest(String title) {
      return text(title, 0);
    }
  }

  private final int width;
  private final List<Column> columns;

  public TextTable(int width, Column... columns) {
    this.width = width;
    this.columns = List.of(columns);
  }

  public String header() {
    return row(columns.stream().map(Column::title).toList());
  }

  public String row(List<String> cells) {
    if (cells.size() != columns.size()) {
      throw new IllegalStateException(cells.size() + " cells for " + columns.size() + " columns");
    }
    int last = columns.size() - 1;
    Column column = columns.get(last);
    String end =
        column.numeric()
            ? padded(column, cells.get(last))
            : TerminalText.cut(cells.get(last), roomAfter(cells.subList(0, last)));
    return (start(cells.subList(0, last)) + end).stripTrailing();
  }

  /** The header and the rows, in columns no wider than they need. */
  public List<String> lines(List<List<String>> rows) {
    TextTable fitted = fittedTo(rows);
    List<String> lines = new ArrayList<>(List.of(fitted.header()));
    rows.forEach(row -> lines.add(fitted.row(row)));
    return lines;
  }

  /** This table with each column as wide as its cells, text at most as wide as declared. */
  public TextTable fittedTo(List<List<String>> rows) {
    Column[] fitted = new Column[columns.size()];
    for (int i = 0; i < fitted.length; i++) {
      Column column = columns.get(i);
      int widest = 0;
      for (List<String> row : rows) {
        widest = Math.max(widest, i < row.size() ? TerminalText.width(row.get(i)) : 0);
      }
      int needed = column.numeric() ? widest : Math.min(widest, column.width());
      fitted[i] = new Column(column.title(), needed, column.numeric());
    }
    return new TextTable(width, fitted);
  }

  /** The room for a row's last cell, for callers that can shorten it better than by a cut. */
  public int roomAfter(List<String> otherCells) {
    int least = columns.get(columns.size() - 1).width();
    return Math.max(least, width - TerminalText.width(start(otherCells)));
  }

  private String start(List<String> cells) {
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < cells.size(); i++) {
      line.append(padded(columns.get(i), cells.get(i))).append(GAP);
    }
    return line.toString();
  }

  private static String padded(Column column, String cell) {
    String text =
        column.numeric() ? TerminalText.safe(cell) : TerminalText.cut(cell, column.width());
    String padding = " ".repeat(Math.max(0, column.width() - TerminalText.width(text)));
    return column.numeric() ? padding + text : text + padding;
  }
}
