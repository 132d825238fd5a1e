package io.freshspot.files.table;

import static io.freshspot.files.table.ColumnRoles.NONE;

import io.freshspot.files.source.Coordinates;
import io.freshspot.files.source.Decimals;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Finds the user among the columns of check-ins when none is named for her. A file about one person
 * has no such column, so a guess needs evidence: a name, the place where tables have their ids, or
 * values that come again.
 */
public final class UserColumn {
  private static final Set<String> PEOPLE =
      Words.of(
          "visitor driver rider passenger participant subject respondent employee student player"
              + " guest client author owner account who name nick nickname handle login email"
              + " individual agent taxi cab vehicle car truck bike imei tourist usr");
  private static final Set<String> ATTRIBUTES =
      Words.of(
          "count rating score speed altitude alt elevation ele bearing heading course velocity"
              + " distance duration offset zone timezone type kind category activity mode status"
              + " state provider source title description address city country venue place poi"
              + " location spot url battery occupancy occupied flag visibility");
  private static final Set<String> ROW_IDS =
      Words.of("id uuid guid fid gid objectid oid index idx no nr key checkinid rowid recordid");
  private static final Set<String> PARTS_OF_A_LOG =
      Words.of(
          "trip track trk segment seg session route tour lap leg day week month year hour file tag");
  private static final Pattern ID_NAME =
      Pattern.compile("(.* )?(id|identifier|hash|uuid|mac|msisdn|imsi|mmsi|[mc]aid|pid|phone)");
  private static final Pattern USER_NAME = Pattern.compile(".* (user|person|member)( id)?");
  private static final int WORDS_OF_A_CATEGORY = 10;
  private static final Set<String> FLAGS = Words.of("0 1 0.0 1.0 true false");
  private static final int ROWS_TO_TELL_A_ROW_NUMBER = 5;
  private static final int ROWS_TO_TELL_A_ROW_ID = 1000;

  private final ColumnRoles columns;
  private final Table table;
  private final CrowdEvidence crowd;

  private UserColumn(ColumnRoles columns, CrowdEvidence crowd) {
    this.crowd = crowd;
    this.columns = columns;
    table = columns.table();
  }

  /** Gives the role to the likely column, once the time and the position have theirs. */
  public static void guess(
      ColumnRoles columns, int timeColumn, Function<Row, Coordinates> position) {
    UserColumn finder =
        new UserColumn(columns, new CrowdEvidence(columns.table(), timeColumn, position));
    boolean headed = !finder.table.names().isEmpty();
    int column = headed ? finder.amongNamed(timeColumn) : finder.amongUnnamed(timeColumn);
    if (columns.take(ColumnRole.USER, column) == NONE) {
      throw columns.missing(ColumnRole.USER, "if the file is about one person, give --user ID");
    }
    if (headed || column != 0 || timeColumn != 1) {
      columns.noteGuess(ColumnRole.USER);
    }
  }

  /**
   * The column that is not named for the user and plainly holds users all the same: by a word of
   * its name, or as in SNAP's layout. {@link ColumnRoles#NONE} if there is none.
   */
  public static int plainly(ColumnRoles columns, int timeColumn) {
    Table table = columns.table();
    IntPredicate fits =
        table.names().isEmpty()
            ? c -> c == 0 && timeColumn == 1
            : c ->
                ColumnRole.USER.isHintedBy(columns.name(c))
                    && ColumnRole.words(columns.name(c)).noneMatch(ATTRIBUTES::contains);
    return columns.free(fits).stream()
        .filter(c -> 4 * Set.copyOf(table.sample(c)).size() <= 3 * table.sample(c).size())
        .findFirst()
        .orElse(NONE);
  }

  private int amongNamed(int timeColumn) {
    List<Integer> free =
        columns.free(
            c ->
                !table.sample(c).isEmpty()
                    && (!hasWord(c, ATTRIBUTES::contains) || isCalled(c, USER_NAME)));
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
    if (people.isEmpty()) {
      people = free.stream().filter(c -> isRowIdName(c) || (leads(c) && isTopLevel(c))).toList();
    }
    // Values alone do not tell between several columns.
    if (people.isEmpty() && free.size() == 1 && holdsIds(free.get(0))) {
      people = free;
    }
    return columns.only(ColumnRole.USER, people);
  }

  /** Whether a column after the position has the name or the values of people's ids. */
  private boolean holdsIds(int column) {
    if (hasWord(column, PARTS_OF_A_LOG::contains)) {
      return false;
    } else if (isCalled(column, ID_NAME) && !neverRepeats(column, 0)) {
      return true;
    }
    return (!isWords(column) || Set.copyOf(table.sample(column)).size() > WORDS_OF_A_CATEGORY)
        && !table.mostly(column, cell -> cell.contains(" "))
        && recursLikeUsers(column);
  }

  private boolean recursLikeUsers(int column) {
    return table.sample(column).stream().noneMatch(cell -> cell.startsWith("-"))
        && crowd.recursLikeUsers(column);
  }

  private boolean isWords(int column) {
    return table.sample(column).stream().flatMapToInt(String::chars).noneMatch(Character::isDigit);
  }

  private boolean isCalled(int column, Pattern name) {
    return name.matcher(String.join(" ", ColumnRole.words(columns.name(column)).toList()))
        .matches();
  }

  private int amongUnnamed(int timeColumn) {
    List<Integer> free = columns.free(c -> !table.sample(c).isEmpty());
    if (timeColumn == 1 && free.contains(0)) {
      return 0;
    }
    List<Integer> ids = free.stream().filter(c -> c == 0 || !isMeasure(c)).toList();
    int first = firstLikely(ids, NONE);
    if (first != NONE
        && first != ids.get(ids.size() - 1)
        && (isRowNumber(first) || neverRepeats(first, ROWS_TO_TELL_A_ROW_ID))) {
      int second = firstLikely(ids, first);
      return second == NONE ? first : second;
    }
    return first;
  }

  private int firstLikely(List<Integer> ids, int after) {
    return ids.stream()
        .filter(c -> c > after)
        .filter(
            c ->
                leads(c)
                    || !table.mostly(c, Decimals::isNumber)
                    || isLongNumber(c)
                    || recursLikeUsers(c))
        .findFirst()
        .orElse(NONE);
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
    return (isRowNumber(column) || (isRowIdName(column) && neverRepeats(column, 0)))
        && !(ColumnRole.plain(columns.name(column)).equals("id")
            && (isWords(column) || crowd.isSnapshot()));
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
