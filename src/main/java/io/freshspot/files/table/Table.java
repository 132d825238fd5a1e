package io.freshspot.files.table;

import io.freshspot.files.Source;
import io.freshspot.files.format.RowFormats;
import io.freshspot.files.source.BadRowException;
import io.freshspot.files.source.LineReader;
import io.freshspot.files.source.OpenFile;
import io.freshspot.files.source.ReportBuilder;
import io.freshspot.files.source.Sources;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rows and column names, whatever the syntax. A sample of the first rows shows their shape. */
public final class Table {
  public static final int MAX_COLUMNS = 1000;

  private static final int SAMPLE_ROWS = 200;
  private static final int LONG_SAMPLE_ROWS = 20_000;

  private final OpenFile content;
  private final @Nullable Separator separator;
  private final List<String> names;
  private final List<Row> sample = new ArrayList<>();

  /** Rows that were read for a longer look, and come after the sample. */
  private final Deque<Row> waiting = new ArrayDeque<>();

  private final int width;
  private RowSource reader;
  private int sampleTaken;
  private @Nullable TemporaryRowFile rowFile;

  public Table(OpenFile content) throws IOException {
    this(content, TableKind.OTHER);
  }

  public Table(OpenFile content, TableKind wanted) throws IOException {
    this.content = content;
    RowSource declared = RowFormats.open(content, wanted);
    reader = declared != null ? declared : new TextRows(content);
    separator = reader instanceof TextRows text ? text.separator() : null;
    fillSample();
    boolean mayBePairs =
        reader.names() == null
            && wanted.takesFriendships()
            && source().options().columns().isEmpty();
    if (mayBePairs && TableHeading.labelsMatrix(sample)) {
      throw Sources.error(source(), TableKind.MATRIX);
    }
    boolean numbered = mayBePairs && TableHeading.numbersPairs(sample);
    if (mayBePairs && !numbered) {
      readAsAdjacencyIfItIs();
    }
    List<String> known = reader.names();
    if (known == null) {
      TableHeading heading =
          numbered ? TableHeading.firstRow(sample, content) : TableHeading.of(sample, content);
      sample.subList(0, heading.rows()).clear();
      names = heading.names();
      width = Math.max(names.size(), heading.width());
    } else {
      names = known;
      width =
          layout() == RowSource.Layout.ADJACENCY
              ? names.size()
              : sample.stream().mapToInt(Row::width).max().orElse(0);
    }
    sample.removeIf(Row::comment);
    if (width > MAX_COLUMNS) {
      throw Sources.error(source(), "has " + width + " columns, but the limit is " + MAX_COLUMNS);
    }
  }

  private void readAsAdjacencyIfItIs() throws IOException {
    AdjacencyList lists = AdjacencyList.of(sample, reader, reporting());
    if (lists != null) {
      reader = lists;
      sample.clear();
      fillSample();
    }
  }

  private void fillSample() throws IOException {
    for (long size = 0; sample.size() < SAMPLE_ROWS && size < LineReader.MAX_CHARS; ) {
      Row row = reader.next();
      if (row == null) {
        return;
      }
      sample.add(row);
      size += chars(row);
    }
  }

  private static long chars(Row row) {
    long count = 0;
    for (String cell : row.cells()) {
      count += cell.length() + 1;
    }
    return count;
  }

  public RowSource.Layout layout() {
    return reader.layout();
  }

  public List<Row> sampleRows() {
    return Collections.unmodifiableList(sample);
  }

  /** Many more of the first rows, for what the sample leaves open. Works before a forEach. */
  public List<Row> longSample() {
    try {
      long size = waiting.stream().mapToLong(Table::chars).sum();
      while (waiting.size() < LONG_SAMPLE_ROWS && size < LineReader.MAX_CHARS) {
        Row row = nextUnseen();
        if (row == null) {
          break;
        }
        waiting.add(row);
        size += chars(row);
      }
    } catch (IOException e) {
      throw Sources.error(source(), e);
    }
    return Stream.concat(sample.stream(), waiting.stream()).toList();
  }

  public Source source() {
    return content.source();
  }

  public ReportBuilder reporting() {
    return content.reporting();
  }

  /** Null for anything but separated text. */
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
    if (separator != null && row.width() > width && layout() == RowSource.Layout.COLUMNS) {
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
    return waiting.isEmpty() ? nextUnseen() : waiting.remove();
  }

  private @Nullable Row nextUnseen() throws IOException {
    Row row = reader.next();
    while (row != null && row.comment()) {
      row = reader.next();
    }
    return row;
  }
}
