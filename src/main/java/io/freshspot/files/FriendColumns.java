package io.freshspot.files;

import static io.freshspot.files.table.ColumnRoles.NONE;

import io.freshspot.files.source.Sources;
import io.freshspot.files.table.ColumnRole;
import io.freshspot.files.table.ColumnRoles;
import io.freshspot.files.table.PairEvidence;
import io.freshspot.files.table.PositionColumns;
import io.freshspot.files.table.RowSource.Layout;
import io.freshspot.files.table.Table;
import io.freshspot.files.table.TableKind;
import io.freshspot.files.time.TimeColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the two users among a table's columns, and refuses a table that shows no sign of holding
 * friendships. The format, the user's choice and the columns' names settle that; else the values
 * do.
 */
final class FriendColumns {
  private static final String OR_CHOOSE =
      "; if they are friendships, give --friendship-columns user=COLUMN,friend=COLUMN";
  private static final Pattern YES_OR_NO = Pattern.compile("(?i)true|false|yes|no");

  /** What the edges of a graph have, and visits do not. */
  private static final Set<String> EDGE_ATTRIBUTES =
      Set.of("weight", "strength", "closeness", "since");

  private static final Set<String> ENDS =
      Set.of(
          "from",
          "to",
          "source",
          "target",
          "src",
          "dst",
          "node",
          "follower",
          "followee",
          "ego",
          "alter",
          "origin",
          "friends",
          "contact",
          "contacts",
          "neighbor",
          "neighbors");

  private final ColumnRoles columns;
  private final Table table;
  private final boolean declared;

  private FriendColumns(ColumnRoles columns, boolean declared) {
    this.columns = columns;
    this.declared = declared;
    table = columns.table();
  }

  /**
   * Gives the roles of user and friend.
   *
   * @param declared whether the user gave the file as friendships, which is itself some evidence
   */
  static void find(ColumnRoles columns, boolean declared) {
    new FriendColumns(columns, declared).find();
  }

  /** Whether a table has the columns of check-ins, and none that is said to be the friend. */
  static boolean looksLikeCheckIns(Table table) {
    return table.layout() == Layout.COLUMNS
        && !table.source().options().columns().containsKey(ColumnRole.FRIEND.label())
        && table.names().stream().noneMatch(ColumnRole.FRIEND::isNamed)
        && (PositionColumns.arePresent(table)
            || (table.width() >= 4 && TimeColumn.isText(table, 1)));
  }

  private void find() {
    if (table.layout() != Layout.COLUMNS) {
      takeIfOpen(ColumnRole.USER, 0);
      takeIfOpen(ColumnRole.FRIEND, 1);
      return;
    }
    if (looksLikeCheckIns(table)) {
      throw Sources.error(table.source(), "this looks like check-ins, not friendships");
    }
    // Some exports name both columns alike.
    List<String> names = table.names();
    if (columns.byName(ColumnRole.USER, c -> names.indexOf(names.get(c)) == c) == NONE) {
      columns.take(ColumnRole.USER, columns.named(ColumnRole.FROM, c -> !isYesOrNo(c)));
    }
    boolean friendIsNamed = columns.byName(ColumnRole.FRIEND) != NONE;
    if (!friendIsNamed) {
      columns.take(ColumnRole.FRIEND, columns.named(ColumnRole.TO, c -> !isYesOrNo(c)));
    }
    boolean choice = guessTheRest();
    if (!friendIsNamed && columns.has(ColumnRole.USER) && columns.has(ColumnRole.FRIEND)) {
      requireEvidence(choice);
    }
  }

  private void takeIfOpen(ColumnRole role, int column) {
    if (!columns.has(role)) {
      columns.take(role, column);
    }
  }

  /** Takes the first columns that could hold users, and tells whether named ones were left. */
  private boolean guessTheRest() {
    List<Integer> rest = new ArrayList<>(columns.free(this::couldHoldUsers));
    int lacking = (columns.has(ColumnRole.USER) ? 0 : 1) + (columns.has(ColumnRole.FRIEND) ? 0 : 1);
    boolean headed = !table.names().isEmpty();
    if (headed && rest.size() > lacking && numbersRows(rest.get(0))) {
      rest.remove(0);
    }
    if (rest.stream().filter(this::isNamedForAnEnd).count() == lacking) {
      rest.removeIf(column -> !isNamedForAnEnd(column));
    }
    boolean choice = headed && lacking > 0 && rest.size() > lacking;
    for (ColumnRole role : List.of(ColumnRole.USER, ColumnRole.FRIEND)) {
      if (!columns.has(role) && !rest.isEmpty()) {
        columns.take(role, rest.remove(0));
        if (choice) {
          columns.noteGuess(role);
        }
      }
    }
    return choice;
  }

  private boolean numbersRows(int column) {
    return columns.isRowNumber(column) || columns.name(column).isEmpty();
  }

  private boolean couldHoldUsers(int column) {
    return !table.sample(column).isEmpty()
        && !ColumnRole.TIME.isNamed(columns.name(column))
        && !TimeColumn.isText(table, column)
        && !table.mostly(column, FriendshipState::isStateWord)
        && !isYesOrNo(column);
  }

  private boolean isYesOrNo(int column) {
    return table.mostly(column, YES_OR_NO.asMatchPredicate());
  }

  private boolean isNamedForAnEnd(int column) {
    String name = columns.name(column);
    return !ColumnRole.PLACE.isHintedBy(name)
        && ColumnRole.words(name).noneMatch(Set.of("count", "name", "type", "since")::contains)
        && (Stream.of(ColumnRole.USER, ColumnRole.FRIEND, ColumnRole.FROM, ColumnRole.TO)
                .anyMatch(role -> role.isNamedOrHintedBy(name))
            || ColumnRole.words(name).anyMatch(ENDS::contains));
  }

  private void requireEvidence(boolean choice) {
    int user = columns.of(ColumnRole.USER);
    int friend = columns.of(ColumnRole.FRIEND);
    if ((isNamedForAnEnd(user) && isNamedForAnEnd(friend)) || areNamedAlike(user, friend)) {
      return;
    }
    List<Integer> others = columns.free(c -> !table.sample(c).isEmpty());
    boolean timed = others.stream().anyMatch(c -> TimeColumn.isTimes(table, c));
    boolean changes = others.stream().anyMatch(c -> table.mostly(c, FriendshipState::isStateWord));
    PairEvidence pairs = new PairEvidence(table.sampleRows(), user, friend);
    if (isMatrix()) {
      throw Sources.error(table.source(), TableKind.MATRIX);
    }
    boolean edges =
        others.stream()
            .map(columns::name)
            .flatMap(ColumnRole::words)
            .anyMatch(EDGE_ATTRIBUTES::contains);
    boolean open = choice && !edges;
    boolean visits = timed && !changes && !edges && (pairs.suggestsVisits() || !declared);
    if (visits || (open && !pairs.overlaps())) {
      pairs = new PairEvidence(table.longSample(), user, friend);
      visits = visits && (declared ? pairs.suggestsVisits() : !pairs.suggestsFriendships());
    }
    boolean namesPlace =
        (pairs.overlaps() ? IntStream.of(user, friend) : IntStream.range(0, table.width()))
            .mapToObj(columns::name)
            .anyMatch(ColumnRole.PLACE::isNamedOrHintedBy);
    if (visits || namesPlace || (timed && pairs.differInForm())) {
      throw Sources.error(
          table.source(),
          "these look like check-ins that name a place and have no coordinates;"
              + " as check-ins they need --places FILE"
              + OR_CHOOSE);
    } else if (pairs.differInForm() || (open && !pairs.overlaps())) {
      throw Sources.error(
          table.source(),
          "nothing shows that "
              + columns.describe(user)
              + " and "
              + columns.describe(friend)
              + " both hold users"
              + OR_CHOOSE);
    }
  }

  /** As id_1 and id_2 are, or a and b. */
  private boolean areNamedAlike(int user, int friend) {
    String one = ColumnRole.plain(columns.name(user));
    String other = ColumnRole.plain(columns.name(friend));
    return !one.isEmpty()
        && one.length() == other.length()
        && IntStream.range(0, one.length()).filter(i -> one.charAt(i) != other.charAt(i)).count()
            <= 1;
  }

  private boolean isMatrix() {
    return table.width() > 2
        && table.sampleRows().size() > 2
        && IntStream.range(1, table.width())
            .allMatch(c -> table.sample(c).stream().allMatch(cell -> cell.matches("[01](\\.0*)?")))
        && (table.width() > 3 || table.sample(0).stream().allMatch(cell -> cell.matches("[01]")));
  }
}
