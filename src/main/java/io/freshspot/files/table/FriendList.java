package io.freshspot.files.table;

import io.freshspot.files.source.MessageText;
import io.freshspot.files.source.ReportBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.StringTokenizer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the several friends that one row may name: in its last cells, or together in one. */
public final class FriendList {
  private static final Pattern BRACKETS = Pattern.compile("[\\[\\]{}'\"]");
  private static final Pattern PLURAL = Pattern.compile("friend(id)?s|friends?list");
  private static final Set<String> NOBODY = Set.of("", "None");

  private final ReportBuilder reporting;
  private final int column;
  private final boolean adjacency;
  private final boolean always;

  /** The separators that cannot be part of an id. */
  private final String marks;

  private final boolean sawLists;
  private boolean noted;

  public FriendList(ColumnRoles columns) {
    Table table = columns.table();
    reporting = table.reporting();
    column = columns.of(ColumnRole.FRIEND);
    adjacency = table.layout() == RowSource.Layout.ADJACENCY;
    List<String> users = table.sample(columns.of(ColumnRole.USER));
    boolean plural = PLURAL.matcher(ColumnRole.plain(columns.name(column))).matches();
    always =
        plural
            || (table.mostly(column, cell -> cell.startsWith("[") && cell.endsWith("]"))
                && users.stream().noneMatch(id -> id.startsWith("[")));
    StringBuilder found = new StringBuilder(always ? "," : "");
    if (table.layout() == RowSource.Layout.COLUMNS) {
      for (char mark : ",;| ".toCharArray()) {
        if (users.stream().allMatch(id -> id.indexOf(mark) < 0)
            && ((always && mark != ' ') || separatesIds(mark, users, table.sample(column)))) {
          found.append(mark);
        }
      }
    }
    marks = found.toString();
    sawLists = table.sample(column).stream().anyMatch(this::hasMark);
  }

  private static boolean separatesIds(char mark, List<String> users, List<String> cells) {
    List<String> forms = users.stream().map(AdjacencyList::form).distinct().toList();
    boolean handles = mark != ' ' && users.stream().allMatch(id -> id.indexOf(' ') < 0);
    List<List<String>> lists =
        cells.stream()
            .filter(cell -> cell.indexOf(mark) >= 0)
            .map(cell -> split(cell, String.valueOf(mark)))
            .toList();
    // As in "Lee, Bo" or "auth0|17", every id has two parts, which are not like users.
    boolean twoParts =
        lists.size() == cells.size()
            && lists.stream().allMatch(ids -> ids.size() == 2 && !areLike(ids, users, forms));
    if (twoParts && cells.size() > 1) {
      return false;
    } else if (handles || (forms.size() == 1 && !forms.get(0).isEmpty())) {
      return true;
    }
    return lists.stream().anyMatch(ids -> ids.stream().filter(users::contains).count() > 1)
        || (mark != ' ' && lists.stream().anyMatch(ids -> ids.size() > 2))
        || (mark != ' ' && 2 * lists.size() > cells.size());
  }

  private static boolean areLike(List<String> ids, List<String> users, List<String> forms) {
    return ids.stream().anyMatch(users::contains)
        || ids.stream().map(AdjacencyList::form).allMatch(f -> !f.isEmpty() && forms.contains(f));
  }

  /** The friends, or null if the row names one in the usual way. */
  public @Nullable List<String> read(Row row) {
    if (adjacency) {
      return row.cells().subList(Math.min(1, row.cells().size()), row.cells().size());
    }
    String cell = row.cell(column);
    if (!always && !hasMark(cell)) {
      return sawLists && cell.isEmpty() ? List.of() : null;
    } else if (!always && !noted) {
      noted = true;
      reporting.note(MessageText.quote(cell) + " and the like are taken as lists of friends");
    }
    return split(cell, marks);
  }

  private boolean hasMark(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if ((c < '0' || c > '9') && marks.indexOf(c) >= 0) {
        return true;
      }
    }
    return false;
  }

  private static List<String> split(String cell, String marks) {
    List<String> ids = new ArrayList<>();
    for (StringTokenizer parts = new StringTokenizer(BRACKETS.matcher(cell).replaceAll(""), marks);
        parts.hasMoreTokens(); ) {
      String id = Row.trim(parts.nextToken());
      if (!NOBODY.contains(id)) {
        ids.add(id);
      }
    }
    return ids;
  }
}
