package io.freshspot.files;

import static io.freshspot.files.table.ColumnRoles.NONE;

import io.freshspot.files.source.BadRowException;
import io.freshspot.files.source.Coordinates;
import io.freshspot.files.source.Decimals;
import io.freshspot.files.source.OpenFile;
import io.freshspot.files.source.Sources;
import io.freshspot.files.source.TextEncoding;
import io.freshspot.files.source.TextLimits;
import io.freshspot.files.table.ColumnRole;
import io.freshspot.files.table.ColumnRoles;
import io.freshspot.files.table.IdColumn;
import io.freshspot.files.table.PositionColumns;
import io.freshspot.files.table.Row;
import io.freshspot.files.table.Table;
import io.freshspot.files.time.TimeColumn;
import io.freshspot.internal.InputLimits;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Reads check-ins from CSV, TSV, whitespace-separated text or JSON Lines, in bounded memory. */
public final class CheckInFile {
  private static final List<ColumnRole> ROLES =
      List.of(
          ColumnRole.USER,
          ColumnRole.TIME,
          ColumnRole.DATE,
          ColumnRole.LAT,
          ColumnRole.LON,
          ColumnRole.POINT,
          ColumnRole.PLACE,
          ColumnRole.NOTE,
          ColumnRole.ACCURACY);
  private static final int ROWS_TO_TELL_A_ROW_NUMBER = 5;

  private final Table table;
  private final ColumnRoles columns;
  private final Function<Row, Coordinates> position;
  private final TimeColumn time;
  private final IdColumn user;
  private int place;
  private int note;
  private int accuracy;
  private int namesSeen;
  private boolean sawUndecodable;

  /** Names come before shapes, so that a guess never takes a column that is named for another. */
  private CheckInFile(Table table) {
    this.table = table;
    columns = new ColumnRoles(table, "--columns", ROLES);
    columns.byName(ColumnRole.USER);
    Function<Row, Coordinates> namedPosition = PositionColumns.named(columns);
    TimeColumn found = TimeColumn.named(columns);
    findOptionalColumns();
    found = found != null ? found : TimeColumn.shaped(columns, column -> true);
    found = found != null ? found : TimeColumn.unchecked(columns);
    if (found == null) {
      throw columns.missing(ColumnRole.TIME);
    }
    time = found;
    position = namedPosition != null ? namedPosition : PositionColumns.shaped(columns);
    guessUserAndPlace();
    user = IdColumn.exported(columns, ColumnRole.USER);
  }

  /**
   * Hands over each usable check-in, in the file's order.
   *
   * @throws BadInputException if the file cannot be understood, which may be after some check-ins
   */
  public static Report read(Source source, Consumer<CheckInRow> sink) {
    return OpenFile.read(source, content -> read(new Table(content), sink));
  }

  static Report read(Table table, Consumer<CheckInRow> sink) throws IOException {
    if (!table.isEmpty()) {
      CheckInFile file = new CheckInFile(table);
      table.forEach(row -> sink.accept(file.checkIn(row)));
    } else if (table.names().isEmpty()) {
      throw Sources.error(table.source(), "the file is empty");
    } else {
      table.reporting().note("there are no rows below the header");
    }
    return table.reporting().report();
  }

  private void findOptionalColumns() {
    namesSeen = table.names().size();
    place = columns.byName(ColumnRole.PLACE);
    note = columns.byName(ColumnRole.NOTE);
    accuracy = columns.byNameIfClear(ColumnRole.ACCURACY);
  }

  private void guessUserAndPlace() {
    IntPredicate filled = column -> !table.sample(column).isEmpty();
    boolean headed = !table.names().isEmpty();
    boolean snapLayout =
        time.column() == 1
            && columns.free(filled).contains(0)
            && !(headed && columns.isRowNumber(0));
    if (!columns.has(ColumnRole.USER)) {
      if (columns.byHint(ColumnRole.USER, filled) == NONE) {
        columns.take(ColumnRole.USER, snapLayout ? 0 : likeliestUser(columns.free(filled), headed));
      }
      if (headed || !snapLayout) {
        columns.noteGuess(ColumnRole.USER);
      }
    }
    if (!headed && place == NONE) {
      List<Integer> rest = columns.free(c -> c > columns.of(ColumnRole.USER) && filled.test(c));
      place = columns.take(ColumnRole.PLACE, rest.isEmpty() ? NONE : rest.get(0));
    }
  }

  private int likeliestUser(List<Integer> free, boolean headed) {
    List<Integer> candidates = free;
    if (free.size() > 1
        && table.sample(free.get(0)).size() >= ROWS_TO_TELL_A_ROW_NUMBER
        && columns.isRowNumber(free.get(0))) {
      candidates = free.subList(1, free.size());
    }
    if (candidates.isEmpty()) {
      throw columns.missing(ColumnRole.USER);
    }
    return headed ? columns.only(ColumnRole.USER, candidates) : candidates.get(0);
  }

  private CheckInRow checkIn(Row row) {
    if (table.names().size() != namesSeen) {
      findOptionalColumns();
    }
    Instant when = time.read(row);
    Coordinates where = position.apply(row);
    if (where.isAtNullIsland()) {
      throw new BadRowException("at or next to (0, 0), which stands for an unknown position");
    }
    TextLimits.checkLength("place", row.cell(place), InputLimits.MAX_PLACE_BYTES);
    TextLimits.checkLength("note", row.cell(note), InputLimits.MAX_NOTE_BYTES);
    double meters = accuracy == NONE ? Double.NaN : Decimals.parse(row.cell(accuracy));
    return new CheckInRow(
        user.read(row),
        when,
        where.lat(),
        where.lon(),
        text(row, place),
        text(row, note),
        Double.isNaN(meters) ? null : meters);
  }

  private @Nullable String text(Row row, int column) {
    String text = row.cell(column);
    if (!sawUndecodable && text.indexOf(TextEncoding.UNDECODABLE) >= 0) {
      sawUndecodable = true;
      table
          .reporting()
          .note(
              "some letters are unreadable, first on line "
                  + row.line()
                  + "; "
                  + TextEncoding.ADVICE);
    }
    return text.isEmpty() ? null : text;
  }
}
