package io.freshspot.files;

import static io.freshspot.files.table.ColumnRoles.NONE;

import io.freshspot.files.source.BadRowException;
import io.freshspot.files.source.MessageText;
import io.freshspot.files.source.OpenFile;
import io.freshspot.files.source.Sources;
import io.freshspot.files.table.ColumnRole;
import io.freshspot.files.table.ColumnRoles;
import io.freshspot.files.table.IdColumn;
import io.freshspot.files.table.PositionColumns;
import io.freshspot.files.table.Row;
import io.freshspot.files.table.Separator;
import io.freshspot.files.table.Table;
import io.freshspot.files.time.TimeColumn;
import io.freshspot.files.time.WrittenTime;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads friendships, with their times and removals if any, from the same formats as check-ins. */
public final class FriendshipFile {
  private static final List<ColumnRole> ROLES =
      List.of(
          ColumnRole.USER,
          ColumnRole.FRIEND,
          ColumnRole.TIME,
          ColumnRole.DATE,
          ColumnRole.CHANGE,
          ColumnRole.REMOVED,
          ColumnRole.ACTIVE);
  private static final Set<String> ADDING =
      Set.of(
          "add",
          "added",
          "create",
          "created",
          "insert",
          "friend",
          "friended",
          "befriend",
          "follow",
          "accepted",
          "new");
  private static final Set<String> REMOVING =
      Set.of(
          "remove",
          "removed",
          "removal",
          "delete",
          "deleted",
          "del",
          "unfriend",
          "unfriended",
          "unfollow",
          "unfollowed",
          "ended");
  private static final Set<String> YES =
      Set.of("true", "t", "yes", "y", "1", "1.0", "+1", "+", "x");
  private static final Set<String> NO = Set.of("false", "f", "no", "n", "0", "0.0", "-1", "-");
  private static final Set<String> UNKNOWN =
      Set.of("", "0", "\\n", "null", "none", "na", "n/a", "nan", "nat");
  private static final Pattern LIST_MARKS = Pattern.compile("[\\[\\]'\"]");

  private final Table table;
  private final ColumnRoles columns;
  private final Consumer<FriendshipRow> sink;
  private final IdColumn user;
  private final IdColumn friend;
  private final boolean listsFriends;
  private @Nullable TimeColumn time;
  private List<Integer> unused = List.of();
  private int namesSeen;

  private FriendshipFile(Table table, Consumer<FriendshipRow> sink) {
    this.table = table;
    this.sink = sink;
    columns = new ColumnRoles(table, "--friendship-columns", ROLES);
    findUsers();
    user = IdColumn.exported(columns, ColumnRole.USER);
    friend = IdColumn.exported(columns, ColumnRole.FRIEND);
    listsFriends =
        ColumnRole.plain(columns.name(columns.of(ColumnRole.FRIEND))).matches("friend(id)?s");
    findOptionalColumns();
  }

  /**
   * Hands over each usable friendship, in the file's order. An empty file has none.
   *
   * @throws BadInputException if the file cannot be understood, which may be after some friendships
   */
  public static Report read(Source source, Consumer<FriendshipRow> sink) {
    return OpenFile.read(source, content -> read(new Table(content), sink));
  }

  static Report read(Table table, Consumer<FriendshipRow> sink) throws IOException {
    if (table.isEmpty()) {
      table.reporting().note("there are no friendships in it");
    } else {
      table.forEach(new FriendshipFile(table, sink)::handOver);
    }
    return table.reporting().report();
  }

  /** Whether a table has the columns of check-ins, and none that is said to be the friend. */
  static boolean looksLikeCheckIns(Table table) {
    return !table.source().options().columns().containsKey(ColumnRole.FRIEND.label())
        && table.names().stream()
            .map(ColumnRole::plain)
            .noneMatch(ColumnRole.FRIEND.names()::contains)
        && (PositionColumns.arePresent(table)
            || (table.width() >= 4 && TimeColumn.isText(table, 1)));
  }

  private void findUsers() {
    if (looksLikeCheckIns(table)) {
      throw Sources.error(table.source(), "this looks like check-ins, not friendships");
    }
    // Some exports name both columns alike.
    List<String> names = table.names();
    if (columns.byName(ColumnRole.USER, c -> names.indexOf(names.get(c)) == c) == NONE) {
      columns.take(ColumnRole.USER, columns.named(ColumnRole.FROM, column -> true));
    }
    if (columns.byName(ColumnRole.FRIEND) == NONE) {
      columns.take(ColumnRole.FRIEND, columns.named(ColumnRole.TO, column -> true));
    }
    List<Integer> rest = new ArrayList<>(columns.free(this::couldHoldUsers));
    int lacking = (columns.has(ColumnRole.USER) ? 0 : 1) + (columns.has(ColumnRole.FRIEND) ? 0 : 1);
    boolean headed = !table.names().isEmpty();
    if (headed
        && rest.size() > lacking
        && (columns.isRowNumber(rest.get(0)) || columns.name(rest.get(0)).isEmpty())) {
      rest.remove(0);
    }
    boolean choice = headed && rest.size() > lacking;
    for (ColumnRole role : List.of(ColumnRole.USER, ColumnRole.FRIEND)) {
      if (!columns.has(role) && !rest.isEmpty()) {
        columns.take(role, rest.remove(0));
        if (choice) {
          columns.noteGuess(role);
        }
      }
    }
  }

  private boolean couldHoldUsers(int column) {
    return !table.sample(column).isEmpty()
        && !ColumnRole.TIME.names().contains(ColumnRole.plain(columns.name(column)))
        && !TimeColumn.isText(table, column)
        && !table.mostly(
            column, cell -> ADDING.contains(lower(cell)) || REMOVING.contains(lower(cell)));
  }

  private void findOptionalColumns() {
    namesSeen = table.names().size();
    List.of(ColumnRole.CHANGE, ColumnRole.REMOVED, ColumnRole.ACTIVE).forEach(columns::byName);
    boolean headed = !table.names().isEmpty();
    time = time != null ? time : TimeColumn.named(columns);
    time =
        time != null
            ? time
            : TimeColumn.shaped(columns, c -> !headed || TimeColumn.isText(table, c));
    time = time != null ? time : TimeColumn.unchecked(columns);
    unused = columns.free(column -> true);
  }

  private void handOver(Row row) {
    if (table.names().size() != namesSeen) {
      findOptionalColumns();
    }
    Instant when = time == null || isUnknown(row.cell(time.column())) ? null : time.read(row);
    Instant until = until(row);
    boolean removed = until == null && isRemoval(row);
    String one = user.read(row);
    for (String other : friends(row, one)) {
      sink.accept(new FriendshipRow(one, other, when, removed));
      if (until != null) {
        sink.accept(new FriendshipRow(one, other, until, true));
      }
    }
  }

  private List<String> friends(Row row, String one) {
    List<String> others =
        listsFriends
            ? Separator.COMMA
                .split(LIST_MARKS.matcher(row.cell(columns.of(ColumnRole.FRIEND))).replaceAll(""))
                .stream()
                .filter(id -> !id.isEmpty() && !id.equals("None"))
                .map(id -> friend.check(id, row))
                .toList()
            : List.of(friend.read(row));
    if (others.contains(one)) {
      throw new BadRowException(MessageText.quote(one) + " cannot be her own friend");
    }
    return others;
  }

  /** The end of a friendship whose row gives both its start and its end. */
  private @Nullable Instant until(Row row) {
    int column = columns.of(ColumnRole.REMOVED);
    return time == null || WrittenTime.of(row.cell(column)) == null ? null : time.read(row, column);
  }

  private boolean isRemoval(Row row) {
    String change = lower(row.cell(columns.of(ColumnRole.CHANGE)));
    String removed = lower(row.cell(columns.of(ColumnRole.REMOVED)));
    String active = lower(row.cell(columns.of(ColumnRole.ACTIVE)));
    if (!change.isEmpty()) {
      return says(change, false);
    } else if (!UNKNOWN.contains(removed)) {
      return WrittenTime.of(removed) != null || says(removed, true);
    } else if (!active.isEmpty()) {
      return says(active, false);
    }
    // Removals are rare, so their column may have no telling name and no value in the sample.
    for (int column : unused) {
      if (REMOVING.contains(lower(row.cell(column)))) {
        table.reporting().note(columns.describe(column) + " is taken to mark removals");
        return true;
      }
    }
    return false;
  }

  /** Whether a word stands for a removal, in a column where yes means the given thing. */
  private static boolean says(String word, boolean yesRemoves) {
    if (REMOVING.contains(word) || ADDING.contains(word)) {
      return REMOVING.contains(word);
    } else if (YES.contains(word) || NO.contains(word)) {
      return YES.contains(word) == yesRemoves;
    }
    throw new BadRowException("cannot tell if " + MessageText.quote(word) + " is added or removed");
  }

  private static boolean isUnknown(String cell) {
    return cell.length() <= 4 && UNKNOWN.contains(lower(cell));
  }

  private static String lower(String cell) {
    return cell.toLowerCase(Locale.ROOT);
  }
}
