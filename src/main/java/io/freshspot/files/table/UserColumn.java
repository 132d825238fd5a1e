package io.freshspot.files.table;

import static io.freshspot.files.table.ColumnRoles.NONE;

import io.freshspot.files.source.Decimals;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Finds the user among the columns of check-ins when none is named for her. A file about one person
 * has no such column, so a guess needs evidence: a name, the place where tables have their ids, or
 * values that come again.
 */
public final class UserColumn {
  private static final Set<String> PEOPLE =
      words(
          "visitor driver rider passenger participant subject respondent employee student player"
              + " guest client author owner account who name nick nickname handle login email"
              + " individual agent taxi cab vehicle car truck bike imei tourist usr");
  private static final Set<String> ATTRIBUTES =
      words(
          "count rating score speed altitude alt elevation ele bearing heading course velocity"
              + " distance duration offset zone timezone type kind category activity mode status"
              + " state provider source title description address city country venue place poi"
              + " location spot url battery occupancy occupied flag visibility");
  private static final Set<String> ROW_IDS =
      words("id uuid guid fid gid objectid oid index idx no nr key checkinid rowid recordid");
  private static final Set<String> FLAGS = words("0 1 0.0 1.0 true false");
  private static final int ROWS_TO_TELL_A_ROW_NUMBER = 5;
  private static final int ROWS_TO_TELL_A_ROW_ID = 1000;

  private final ColumnRoles columns;
  private final Table table;

  private UserColumn(ColumnRoles columns) {
    this.columns = columns;
    table = columns.table();
  }

  private static Set<String> words(String words) {
    return Set.of(words.split(" ", -1));
  }

  /** Gives the role to the likely column, once the time and the position have theirs. */
  public static void guess(ColumnRoles columns, int timeColumn) {
    UserColumn finder = new UserColumn(columns);
    boolean headed = !finder.table.names().isEmpty();
    int column = headed ? finder.amongNamed(timeColumn) : finder.amongUnnamed(timeColumn);
    if (columns.take(ColumnRole.USER, column) == NONE) {
      throw columns.missing(ColumnRole.USER, "if the file is about one person, give --user ID");
    }
    if (headed || column != 0 || timeColumn != 1) {
      columns.noteGuess(ColumnRole.USER);
    }
  }

  private int amongNamed(int timeColumn) {
    List<Integer> free =
        columns.free(c -> !table.sample(c).isEmpty() && !hasWord(c, ATTRIBUTES::contains));
    int hinted =
        columns.only(
            ColumnRole.USER,
            free.stream().filter(c -> ColumnRole.USER.isHintedBy(columns.name(c))).toList());
    if (hinted != NONE) {
      return hinted;
    }
    free = free.stream().filter(c -> !isRowId(c) && (c == 0 || !isMeasure(c))).toList();
    if (timeColumn == 1 && free.contains(0) && !columns.isRowNumber(0)) {
      return 0;
    }
    List<Integer> people = free.stream().filter(this::isNamedForPeople).toList();
    return columns.only(
        ColumnRole.USER,
        people.isEmpty()
            ? free.stream().filter(c -> isRowIdName(c) || (leads(c) && isTopLevel(c))).toList()
            : people);
  }

  private int amongUnnamed(int timeColumn) {
    List<Integer> free = columns.free(c -> !table.sample(c).isEmpty());
    if (timeColumn == 1 && free.contains(0)) {
      return 0;
    }
    List<Integer> likely =
        free.stream()
            .filter(c -> c == 0 || !isMeasure(c))
            .filter(c -> leads(c) || !table.mostly(c, Decimals::isNumber) || isLongNumber(c))
            .toList();
    boolean firstNumbersRows =
        likely.size() > 1
            && (isRowNumber(likely.get(0)) || neverRepeats(likely.get(0), ROWS_TO_TELL_A_ROW_ID));
    return likely.stream().skip(firstNumbersRows ? 1 : 0).findFirst().orElse(NONE);
  }

  /** Whether a column stands before the position, as ids do, and not after it, as attributes do. */
  private boolean leads(int column) {
    return column
        < Math.max(
            Math.max(columns.of(ColumnRole.LAT), columns.of(ColumnRole.POINT)),
            columns.of(ColumnRole.PLACE));
  }

  /** No altitude or speed has so many digits. */
  private boolean isLongNumber(int column) {
    return table.mostly(column, cell -> cell.length() > 5 && IdColumn.isDigits(cell));
  }

  private boolean isNamedForPeople(int column) {
    String name = columns.name(column);
    return isTopLevel(column)
        ? hasWord(column, PEOPLE::contains)
        : PEOPLE.contains(ColumnRole.plain(name.substring(0, name.indexOf('.'))));
  }

  private boolean isTopLevel(int column) {
    return ColumnRole.withoutDecoration(columns.name(column)).indexOf('.') < 0;
  }

  private boolean hasWord(int column, Predicate<String> test) {
    return ColumnRole.words(columns.name(column)).anyMatch(test);
  }

  private boolean isMeasure(int column) {
    return table.sample(column).stream().allMatch(v -> FLAGS.contains(v.toLowerCase(Locale.ROOT)))
        || table.mostly(column, cell -> Math.abs(Decimals.parse(cell) % 1) > 0);
  }

  private boolean isRowId(int column) {
    return isRowNumber(column) || (isRowIdName(column) && neverRepeats(column, 0));
  }

  private boolean isRowIdName(int column) {
    String name = ColumnRole.plain(columns.name(column));
    return name.isEmpty() || ROW_IDS.contains(name);
  }

  private boolean isRowNumber(int column) {
    return table.sample(column).size() >= ROWS_TO_TELL_A_ROW_NUMBER
        && columns.isRowNumber(column)
        && !isNamedForPeople(column);
  }

  private boolean neverRepeats(int column, int leastRows) {
    List<String> values = table.sample(column);
    if (Set.copyOf(values).size() == values.size()) {
      values = table.longSample().stream().map(row -> row.cell(column)).toList();
    }
    // An export may hold a few rows twice.
    return values.size() >= leastRows && 50 * Set.copyOf(values).size() > 49 * values.size();
  }
}
