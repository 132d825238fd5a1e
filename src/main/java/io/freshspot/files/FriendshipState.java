package io.freshspot.files;

import static io.freshspot.files.table.ColumnRoles.NONE;

import io.freshspot.files.source.BadRowException;
import io.freshspot.files.source.Decimals;
import io.freshspot.files.source.MessageText;
import io.freshspot.files.source.ReportBuilder;
import io.freshspot.files.table.ColumnRole;
import io.freshspot.files.table.ColumnRoles;
import io.freshspot.files.table.Row;
import io.freshspot.files.table.Table;
import io.freshspot.files.table.Words;
import io.freshspot.files.time.WrittenTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Tells from a row's further columns whether it makes a friendship, ends one, or is none. */
final class FriendshipState {
  private static final Set<String> ADDING =
      Words.of("add added create created insert friend friended befriend follow accepted new");
  private static final Set<String> REMOVING =
      Words.of(
          "remove removed removal delete deleted del unfriend unfriended unfollow unfollowed ended");
  private static final Set<String> STANDING =
      Words.of("active confirmed approved accept friends mutual following ok");
  private static final Set<String> NO_FRIENDSHIP =
      Words.of(
          "pending requested request invited sent waiting suggested unconfirmed declined decline"
              + " rejected reject denied refused ignored cancelled canceled withdrawn expired"
              + " inactive blocked block banned");
  private static final Set<String> MUST_BE_TRUE = Words.of("accepted confirmed approved");
  private static final Set<String> YES = Words.of("true t yes y 1 1.0 +1 + x");
  private static final Set<String> NO = Words.of("false f no n 0 0.0 -1 -");
  private static final Set<String> UNKNOWN =
      Set.of("", "0", "\\n", "null", "none", "na", "n/a", "nan", "nat");
  private static final int MAX_TEXTS_KEPT = 100;

  /** A column that may say that a row is no friendship, and how: empty if it does not. */
  private record Condition(int column, UnaryOperator<String> objection) {}

  private final ColumnRoles columns;
  private final ReportBuilder reporting;
  private final Map<String, Long> leftOut = new TreeMap<>();
  private final Map<String, String> objectionByText = new HashMap<>();
  private final List<Condition> conditions = new ArrayList<>();
  private List<Integer> unused = List.of();
  private int change;
  private int removed;
  private int active;
  private boolean sawUnknownStatus;

  FriendshipState(ColumnRoles columns) {
    this.columns = columns;
    reporting = columns.table().reporting();
  }

  /** Whether a cell is a word for a change or a status, and so no user. */
  static boolean isStateWord(String cell) {
    String word = lower(cell);
    return ADDING.contains(word) || REMOVING.contains(word) || NO_FRIENDSHIP.contains(word);
  }

  static boolean isUnknown(String cell) {
    return cell.length() <= 4 && UNKNOWN.contains(lower(cell));
  }

  /** Takes the columns that are named for changes, before a guess can take them for times. */
  void findNamedColumns() {
    change = columns.byName(ColumnRole.CHANGE);
    removed = columns.byName(ColumnRole.REMOVED);
    active = columns.byName(ColumnRole.ACTIVE);
  }

  /** Looks at the columns that are left. */
  void findConditions() {
    conditions.clear();
    Table table = columns.table();
    int status = columns.byName(ColumnRole.STATUS);
    if (status != NONE) {
      conditions.add(new Condition(status, this::ofStatus));
    }
    if (change != NONE) {
      conditions.add(new Condition(change, this::ofWord));
    }
    boolean libCity = table.names().contains("rel_id");
    List<Integer> candidates = new ArrayList<>(columns.free(c -> true));
    // A request has no accepted_at, which is also the time.
    if (columns.has(ColumnRole.TIME) && !table.names().isEmpty()) {
      candidates.add(columns.of(ColumnRole.TIME));
    }
    for (int column : candidates) {
      String name = ColumnRole.plain(columns.name(column)).replaceFirst("^is", "");
      String event = name.replaceFirst("(at|on)$", "");
      if (name.equals("sign")) {
        use(column, cell -> Decimals.parse(cell) <= 0 ? "not positive" : "");
      } else if (libCity && name.equals("type")) {
        use(column, cell -> cell.equals("geo") ? "between places" : "");
      } else if (MUST_BE_TRUE.contains(event)) {
        use(column, cell -> isSet(cell) ? "" : "not " + event);
      } else if (NO_FRIENDSHIP.contains(name) && table.mostly(column, FriendshipState::isFlag)) {
        use(column, cell -> YES.contains(cell) ? name : "");
      } else if (name.isEmpty() || name.matches(".*(status|state|type|relation(ship)?)")) {
        conditions.add(new Condition(column, this::ofWord));
      }
    }
    unused = new ArrayList<>(columns.free(c -> true));
    if (status != NONE) {
      unused.add(status);
    }
  }

  private void use(int column, UnaryOperator<String> objection) {
    conditions.add(new Condition(column, objection));
    columns.markRead(column);
  }

  private static boolean isFlag(String cell) {
    return YES.contains(lower(cell)) || NO.contains(lower(cell));
  }

  private static boolean isSet(String cell) {
    return !UNKNOWN.contains(cell) && !NO.contains(cell);
  }

  private String ofWord(String cell) {
    if (cell.isEmpty() || !Character.isLetter(cell.charAt(0))) {
      return "";
    }
    if (objectionByText.size() > MAX_TEXTS_KEPT) {
      objectionByText.clear();
    }
    return objectionByText.computeIfAbsent(cell, FriendshipState::ofWords);
  }

  /** As in REQUEST_SENT or "blocked by user". */
  private static String ofWords(String cell) {
    return ColumnRole.words(cell).anyMatch(word -> ADDING.contains(word) && !word.equals("friend"))
        ? ""
        : ColumnRole.words(cell).filter(NO_FRIENDSHIP::contains).findFirst().orElse("");
  }

  private String ofStatus(String cell) {
    boolean known = UNKNOWN.contains(cell) && !cell.equals("0");
    if (known || ADDING.contains(cell) || REMOVING.contains(cell) || STANDING.contains(cell)) {
      return "";
    }
    String objection = cell.equals("false") ? cell : ofWord(cell);
    if (objection.isEmpty() && !cell.equals("true") && !sawUnknownStatus) {
      sawUnknownStatus = true;
      reporting.note(
          "a status that is not understood, such as "
              + MessageText.quote(cell)
              + ", counts as a friendship; leave out the rows that are none");
    }
    return objection;
  }

  /** Why a row is no friendship, which is counted, or empty if it is one. */
  String objection(Row row) {
    for (Condition condition : conditions) {
      String objection = condition.objection.apply(lower(row.cell(condition.column)));
      if (!objection.isEmpty()) {
        columns.markRead(condition.column);
        leftOut.merge(objection, 1L, Long::sum);
        return objection;
      }
    }
    return "";
  }

  boolean isRemoval(Row row) {
    String changeWord = lower(row.cell(change));
    String removedWord = lower(row.cell(removed));
    String activeWord = lower(row.cell(active));
    if (!changeWord.isEmpty()) {
      return says(changeWord, false);
    } else if (!UNKNOWN.contains(removedWord)) {
      return WrittenTime.of(removedWord) != null || says(removedWord, true);
    } else if (!activeWord.isEmpty()) {
      return says(activeWord, false);
    }
    // Removals are rare, so their column may have no telling name and no value in the sample.
    for (int column : unused) {
      if (REMOVING.contains(lower(row.cell(column)))) {
        columns.markRead(column);
        reporting.note(columns.describe(column) + " is taken to mark removals");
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

  void noteLeftOut() {
    long total = leftOut.values().stream().mapToLong(Long::longValue).sum();
    if (total > 0) {
      reporting.note(
          (total == 1 ? "1 row is no friendship: " : total + " rows are no friendships: ")
              + leftOut.entrySet().stream()
                  .map(reason -> reason.getValue() + " " + reason.getKey())
                  .collect(Collectors.joining(", ")));
    }
  }

  private static String lower(String cell) {
    return cell.toLowerCase(Locale.ROOT);
  }
}
