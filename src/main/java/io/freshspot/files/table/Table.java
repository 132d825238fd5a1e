package io.freshspot.files.table;

import io.freshspot.files.Source;
import io.freshspot.files.source.BadRowException;
import io.freshspot.files.source.LineReader;
import io.freshspot.files.source.OpenFile;
import io.freshspot.files.source.ReportBuilder;
import io.freshspot.files.source.Sources;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Rows and column names, whatever the syntax. A sample of the first rows shows their shape. */
public final class Table {
  static final int MAX_COLUMNS = 1000;

  private static final int SAMPLE_ROWS = 200;

  private final OpenFile content;
  private final Row.Reader reader;
  private final @Nullable Separator separator;
  private final List<String> names;
  private final List<Row> sample = new ArrayList<>();
  private final int width;
  private int sampleTaken;
  private @Nullable TemporaryRowFile rowFile;

  public Table(OpenFile content) throws IOException {
    this.content = content;
    if (content.syntax() == OpenFile.Syntax.JSON) {
      JsonRows json = new JsonRows();
      reader = json.open(content);
      separator = null;
      fillSample();
      names = json.names();
      width = sample.stream().mapToInt(Row::width).max().orElse(0);
    } else if (content.syntax() == OpenFile.Syntax.TEXT) {
      TextRows text = new TextRows(content);
      reader = text;
      separator = text.separator();
      fillSample();
      TableHeading heading = TableHeading.of(sample, content);
      sample.subList(0, heading.rows()).clear();
      sample.removeIf(Row::comment);
      names = heading.names();
      width = Math.max(names.size(), heading.width());
    } else {
      throw Sources.error(source(), "this is " + content.syntax() + ", not CSV, TSV or JSON Lines");
    }
    if (width > MAX_COLUMNS) {
      throw Sources.error(source(), "has " + width + " columns, but the limit is " + MAX_COLUMNS);
    }
  }

  private void fillSample() throws IOException {
    for (long size = 0; sample.size() < SAMPLE_ROWS && size < LineReader.MAX_CHARS; ) {
      Row row = reader.next();
      if (row == null) {
        return;
      }
      sample.add(row);
      for (String cell : row.cells()) {
        size += cell.length() + 1;
      }
    }
  }

  public Source source() {
    return content.source();
  }

  public ReportBuilder reporting() {
    return content.reporting();
  }

  /** Null for JSON. */
  @Nullable Separator separator() {
    return separator;
  }

  /** Empty if there is no header. In JSON, a key that comes late adds a name. */
  public List<String> names() {
    return names;
  }

  public int width() {
    return Math.max(width, names.size());
  }

  public boolean isEmpty() {
    return sample.isEmpty();
  }

  /** A column's values among the first rows, without the empty ones. */
  public List<String> sample(int column) {
    List<String> values = new ArrayList<>();
    for (Row row : sample) {
      if (!row.cell(column).isEmpty()) {
        values.add(row.cell(column));
      }
    }
    return values;
  }

  /** Whether more than half of a column's sample passes a test. */
  public boolean mostly(int column, Predicate<String> test) {
    List<String> values = sample(column);
    return 2 * values.stream().filter(test).count() > values.size();
  }

  /** Hands over each row, and rejects those for which that throws a {@link BadRowException}. */
  public void forEach(Consumer<Row> action) throws IOException {
    ReportBuilder reporting = reporting();
    try {
      for (Row row = next(); row != null; row = next()) {
        reporting.countRows(1);
        try {
          check(row);
          action.accept(row);
        } catch (BadRowException e) {
          reporting.reject(row.line(), e.reason());
        }
      }
    } finally {
      if (rowFile != null) {
        rowFile.close();
      }
    }
    reporting.requireUsableRow();
  }

  private void check(Row row) {
    if (row.problem() != null) {
      throw new BadRowException(row.problem());
    }
    if (separator != null && row.width() > width) {
      // A separator inside a value, such as a decimal comma, has shifted the cells after it.
      throw new BadRowException("has " + row.width() + " fields, but the table has " + width);
    }
    if (!names.isEmpty() && row.cell(0).equals(names.get(0)) && row.cells().equals(names)) {
      throw new BadRowException("repeats the header");
    }
  }

  /** Shows the rows still to come for as long as more are wanted. Works once, in a forEach. */
  public void lookAhead(Predicate<Row> wantsMore) {
    for (Row row : sample.subList(sampleTaken, sample.size())) {
      if (!wantsMore.test(row)) {
        return;
      }
    }
    try {
      Row row = nextInFile();
      if (row == null) {
        return;
      }
      rowFile = new TemporaryRowFile();
      while (row != null) {
        rowFile.add(row);
        row = wantsMore.test(row) ? nextInFile() : null;
      }
      rowFile.rewind();
    } catch (IOException e) {
      throw Sources.error(source(), e);
    }
  }

  private @Nullable Row next() throws IOException {
    if (sampleTaken < sample.size()) {
      return sample.get(sampleTaken++);
    }
    Row row = rowFile == null ? null : rowFile.next();
    return row != null ? row : nextInFile();
  }

  private @Nullable Row nextInFile() throws IOException {
    Row row = reader.next();
    while (row != null && row.comment()) {
      row = reader.next();
    }
    return row;
  }
}
