package io.freshspot.files.table;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One row of a table, with its cells trimmed.
 *
 * @param line the line on which it starts
 * @param problem why it could not be split into cells
 */
public record Row(long line, List<String> cells, boolean comment, @Nullable String problem) {
  public static Row of(long line, List<String> cells) {
    return new Row(line, cells, false, null);
  }

  public static Row broken(long line, String problem) {
    return new Row(line, List.of(), false, problem);
  }

  /** The cell's text, which is empty if the row has no such column. */
  public String cell(int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }

  /** The number of cells up to the last one that is not empty. */
  public int width() {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  /** Drops spaces and control characters at both ends, no-break spaces and stray marks too. */
  public static String trim(String cell) {
    int start = 0;
    int end = cell.length();
    while (start < end && isPadding(cell.charAt(start))) {
      start++;
    }
    while (start < end && isPadding(cell.charAt(end - 1))) {
      end--;
    }
    return cell.substring(start, end);
  }

  private static boolean isPadding(char c) {
    return c <= ' ' || c == '\u00a0' || c == '\ufeff';
  }
}
