package io.freshspot.files;

import static io.freshspot.files.Columns.NONE;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Reads check-ins from CSV, TSV, whitespace-separated text or JSON Lines, in bounded memory. */
public final class CheckInFile {
  private static final List<Role> ROLES =
      List.of(
          Role.USER, Role.TIME, Role.DATE, Role.LAT, Role.LON, Role.POINT, Role.PLACE, Role.NOTE);
  private static final int ROWS_TO_TELL_A_ROW_NUMBER = 5;

  private final Table table;
  private final Columns columns;
  private final Function<Row, Position> position;
  private final TimeColumn time;
  private final IdColumn user;
  private int place;
  private int note;
  private int namesSeen;
  private boolean sawUndecodable;

  /** Names come before shapes, so that a guess never takes a column that is named for another. */
  private CheckInFile(Table table) {
    this.table = table;
    columns = new Columns(table, "--columns", ROLES);
    columns.byName(Role.USER);
    Function<Row, Position> namedPosition = PositionColumns.named(columns);
    TimeColumn found = TimeColumn.named(columns);
    findOptionalColumns();
    found = found != null ? found : TimeColumn.shaped(columns, column -> true);
    found = found != null ? found : TimeColumn.unchecked(columns);
    if (found == null) {
      throw columns.missing(Role.TIME);
    }
    time = found;
    position = namedPosition != null ? namedPosition : PositionColumns.shaped(columns);
    guessUserAndPlace();
    user = IdColumn.exported(columns, Role.USER);
  }

  /**
   * Hands over each usable check-in, in the file's order.
   *
   * @throws BadInputException if the file cannot be understood, which may be after some check-ins
   */
  public static Report read(Source source, Consumer<CheckInRow> sink) {
    return Content.read(source, content -> read(new Table(content), sink));
  }

  static Report read(Table table, Consumer<CheckInRow> sink) throws IOException {
    if (!table.isEmpty()) {
      CheckInFile file = new CheckInFile(table);
      table.forEach(row -> sink.accept(file.checkIn(row)));
    } else if (table.names().isEmpty()) {
      throw table.source().error("the file is empty");
    } else {
      table.tally().note("there are no rows below the header");
    }
    return table.tally().report();
  }

  private void findOptionalColumns() {
    namesSeen = table.names().size();
    place = columns.byName(Role.PLACE);
    note = columns.byName(Role.NOTE);
  }

  private void guessUserAndPlace() {
    IntPredicate filled = column -> !table.sample(column).isEmpty();
    boolean headed = !table.names().isEmpty();
    boolean snapLayout =
        time.column() == 1
            && columns.free(filled).contains(0)
            && !(headed && columns.isRowNumber(0));
    if (!columns.has(Role.USER)) {
      if (columns.byHint(Role.USER, filled) == NONE) {
        columns.take(Role.USER, snapLayout ? 0 : likeliestUser(columns.free(filled), headed));
      }
      if (headed || !snapLayout) {
        columns.noteGuess(Role.USER);
      }
    }
    if (!headed && place == NONE) {
      List<Integer> rest = columns.free(c -> c > columns.of(Role.USER) && filled.test(c));
      place = columns.take(Role.PLACE, rest.isEmpty() ? NONE : rest.get(0));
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
      throw columns.missing(Role.USER);
    }
    return headed ? columns.only(Role.USER, candidates) : candidates.get(0);
  }

  private CheckInRow checkIn(Row row) {
    if (table.names().size() != namesSeen) {
      findOptionalColumns();
    }
    Instant when = time.read(row);
    Position where = position.apply(row);
    if (where.isAtNullIsland()) {
      throw new BadRowException("at or next to (0, 0), which stands for an unknown position");
    }
    Limits.checkLength("place", row.cell(place), Limits.PLACE_BYTES);
    Limits.checkLength("note", row.cell(note), Limits.NOTE_BYTES);
    return new CheckInRow(
        user.read(row), when, where.lat(), where.lon(), text(row, place), text(row, note));
  }

  private @Nullable String text(Row row, int column) {
    String text = row.cell(column);
    if (!sawUndecodable && text.indexOf(Encoding.UNDECODABLE) >= 0) {
      sawUndecodable = true;
      table
          .tally()
          .note(
              "some letters are unreadable, first on line " + row.line() + "; " + Encoding.ADVICE);
    }
    return text.isEmpty() ? null : text;
  }
}
