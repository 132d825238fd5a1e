package io.freshspot.files.table;

import io.freshspot.files.source.LineReader;
import io.freshspot.files.source.OpenFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The rows of separated text. It goes line by line, so that a stray quote costs at most its own
 * row, where a CSV parser left alone would swallow the rows after it or give up.
 */
final class TextRows implements RowSource {
  private static final int SAMPLE_LINES = 100;
  private static final int MAX_LINES_IN_ROW = 100;

  private final LineReader lines;
  private final Separator separator;

  TextRows(OpenFile content) throws IOException {
    lines = new LineReader(content.text());
    List<String> sample = new ArrayList<>();
    for (int chars = 0; sample.size() < SAMPLE_LINES && chars < LineReader.MAX_CHARS; ) {
      String line = lines.next();
      if (line == null) {
        break;
      }
      sample.add(line);
      chars += line.length();
    }
    lines.unread(sample);
    sample.removeIf(line -> line.isBlank() || LineReader.comment(line) != null);
    separator = Separator.of(sample);
    content.reporting().found("format", "text");
    content.reporting().found("separator", separator.name().toLowerCase(Locale.ROOT));
  }

  Separator separator() {
    return separator;
  }

  @Override
  public @Nullable List<String> names() {
    return null;
  }

  @Override
  public @Nullable Row next() throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      long number = lines.number();
      if (line.length() > LineReader.MAX_CHARS) {
        return Row.broken(number, LineReader.TOO_LONG);
      }
      String comment = LineReader.comment(line);
      Row row =
          comment != null
              ? new Row(number, separator.split(comment), true, null)
              : Row.of(number, line.indexOf('"') < 0 ? separator.split(line) : quoted(line));
      if (row.width() > 0) {
        return row;
      }
    }
    return null;
  }

  private List<String> quoted(String line) throws IOException {
    List<String> cells = separator.splitQuoted(line);
    if (cells == null && hasOddQuotes(line)) {
      cells = continued(line);
    }
    return cells != null ? cells : separator.split(line);
  }

  /** The row, if its open quote is properly closed on one of the next lines. */
  private @Nullable List<String> continued(String first) throws IOException {
    StringBuilder record = new StringBuilder(first);
    List<String> taken = new ArrayList<>();
    boolean open = true;
    while (open && taken.size() < MAX_LINES_IN_ROW && record.length() < LineReader.MAX_CHARS) {
      String line = lines.next();
      if (line == null) {
        break;
      }
      taken.add(line);
      record.append('\n').append(line);
      open = !hasOddQuotes(line);
    }
    List<String> cells = open ? null : separator.splitQuoted(record.toString());
    if (cells == null) {
      lines.unread(taken);
    }
    return cells;
  }

  private static boolean hasOddQuotes(String line) {
    boolean odd = false;
    for (int i = line.indexOf('"'); i >= 0; i = line.indexOf('"', i + 1)) {
      odd = !odd;
    }
    return odd;
  }
}
