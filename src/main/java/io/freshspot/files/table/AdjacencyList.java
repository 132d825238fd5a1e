package io.freshspot.files.table;

import io.freshspot.files.source.Decimals;
import io.freshspot.files.source.ReportBuilder;
import io.freshspot.files.time.WrittenTime;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Rows that hold a user and then all her friends. What tells them from pairs with further columns
 * is that a user starts one row only, that rows differ in length, and that every value is an id.
 */
final class AdjacencyList implements RowSource {
  private static final List<String> NAMES = List.of("user", "friends");
  private static final Pattern MARKS = Pattern.compile("(?:[\\s,;:|\\[\\](){}'\"]++|->)++");
  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final Pattern GROUPED_NUMBER = Pattern.compile("\\d{1,3}([, ]\\d{3})+|\\d+,0");
  private static final Pattern DATE_OR_CLOCK =
      Pattern.compile("(?:^|\\s)\\d{1,4}[-/.]\\w{1,3}[-/.]\\d{1,4}(?:$|[\\sT])|\\s\\d\\d?:\\d\\d");
  private static final int CELLS_SEARCHED = 20;
  private static final int MAX_TITLE_ROWS = 3;
  private static final int HASH_CHARS = 16;

  private final Deque<Row> sampled;
  private final RowSource rest;
  private final boolean splitsCells;
  private final boolean counts;

  private AdjacencyList(List<Row> sampled, RowSource rest, boolean splitsCells, boolean counts) {
    this.sampled = new ArrayDeque<>(sampled);
    this.rest = rest;
    this.splitsCells = splitsCells;
    this.counts = counts;
  }

  /** The sample and the rows after it as an adjacency list, or null if they are none. */
  static @Nullable AdjacencyList of(List<Row> sample, RowSource rest, ReportBuilder reporting) {
    List<Row> rows = sample.stream().filter(row -> !row.comment()).toList();
    if (rows.stream()
        .allMatch(row -> row.width() == 2 && row.cells().stream().allMatch(IdColumn::isDigits))) {
      return null;
    }
    int start = headingRows(rows);
    List<Row> data = rows.subList(start, rows.size());
    boolean numbered = start > 0 && numbersFriends(rows.get(start - 1));
    boolean groupedNumbers =
        data.stream().allMatch(row -> row.width() == 2)
            && data.stream().anyMatch(row -> GROUPED_NUMBER.matcher(row.cell(0)).matches());
    if (groupedNumbers
        || data.stream().anyMatch(AdjacencyList::hasDate)
        || (start > 0 && !numbered && describesColumns(rows.get(start - 1), data))) {
      return null;
    }
    for (boolean split : List.of(!numbered, false)) {
      List<List<String>> lists =
          data.stream().map(row -> ids(row, split)).filter(ids -> !ids.isEmpty()).toList();
      boolean counts =
          lists.stream().map(List::size).distinct().count() > 1
              && lists.stream().allMatch(AdjacencyList::hasCount);
      if (counts || numbered || isAdjacency(lists, split)) {
        reporting.found("header", start == 0 ? "none" : "line " + rows.get(start - 1).line());
        reporting.note(
            "each row is taken as a user and "
                + (counts ? "the number and ids of" : "all")
                + " her friends (--friendship-columns user=COLUMN,friend=COLUMN overrides)");
        return new AdjacencyList(data, rest, split, counts);
      }
    }
    return null;
  }

  private static int headingRows(List<Row> rows) {
    if (rows.size() < 2) {
      return 0;
    }
    String usual = form(first(rows.get(rows.size() - 1)));
    if (usual.isEmpty()) {
      long known = ids(rows.get(0), true).stream().filter(ColumnRole::isKnownName).count();
      return known >= 2 || numbersFriends(rows.get(0)) ? 1 : 0;
    }
    int start = 0;
    while (start < MAX_TITLE_ROWS
        && rows.get(start).problem() == null
        && !form(first(rows.get(start))).equals(usual)) {
      start++;
    }
    return start;
  }

  private static boolean hasDate(Row row) {
    return row.cells().stream().limit(CELLS_SEARCHED).anyMatch(DATE_OR_CLOCK.asPredicate());
  }

  private static String first(Row row) {
    return ids(row, true).stream().findFirst().orElse("");
  }

  /** Whether a header has a name for every cell. */
  private static boolean describesColumns(Row header, List<Row> data) {
    return (header.width() > 2 && header.cells().stream().anyMatch(ColumnRole::isKnownName))
        || data.stream().allMatch(row -> row.width() <= header.width());
  }

  /** Whether a header goes on with friend1, friend2 and so on. */
  private static boolean numbersFriends(Row header) {
    return header.width() > 2
        && header.cells().subList(1, header.width()).stream()
            .allMatch(name -> ColumnRole.plain(name).matches("(friend|neighbou?r)(id)?\\d+"));
  }

  private static boolean hasCount(List<String> ids) {
    return ids.size() > 1 && ids.get(1).equals(Integer.toString(ids.size() - 2));
  }

  private static boolean isAdjacency(List<List<String>> lists, boolean split) {
    Map<String, List<String>> byUser = new HashMap<>();
    lists.forEach(ids -> byUser.put(ids.get(0), ids));
    List<List<String>> wide = lists.stream().filter(ids -> ids.size() > 2).toList();
    long withRepeats = wide.stream().filter(ids -> Set.copyOf(ids).size() < ids.size()).count();
    long lengths = lists.stream().map(List::size).filter(size -> size > 1).distinct().count();
    if (wide.isEmpty()
        || (lengths < 4 && 10 * wide.size() < lists.size())
        || (lengths < 4 && 10 * byUser.size() < 9 * lists.size())
        || (lengths < 4 && 5 * withRepeats > wide.size())) {
      return false;
    }
    List<String> friends = lists.stream().flatMap(ids -> ids.stream().skip(1)).toList();
    List<String> later = wide.stream().flatMap(ids -> ids.stream().skip(2)).toList();
    String form = form(lists.get(0).get(0));
    boolean oneForm =
        !form.isEmpty()
            && 50 * friends.stream().filter(id -> !form(id).equals(form)).count() <= friends.size();
    if (holdsValues(later, byUser.keySet())) {
      return false;
    }
    boolean recur = 5 * friends.stream().filter(byUser::containsKey).count() >= 3L * friends.size();
    if (!oneForm && !recur) {
      // Words in a row of free text differ in number too, but cells seldom do.
      return !split
          && 10 * byUser.size() >= 9 * lists.size()
          && (lengths >= 4 || (lengths == 3 && 2 * Set.copyOf(later).size() > later.size()));
    }
    boolean ragged = lists.stream().map(List::size).distinct().count() > 1;
    return lengths >= 3
        || (lists.size() == 1 && oneForm && later.size() > 3)
        || (ragged && oneForm && lists.size() < 20 && areUsers(later, lists))
        || (ragged && lengths == 2 && later.stream().allMatch(byUser::containsKey))
        || listEachOther(wide, byUser);
  }

  /** Whether there are weights or times, which look unlike the users. */
  private static boolean holdsValues(List<String> later, Set<String> users) {
    boolean longIds = users.stream().anyMatch(id -> id.length() >= 8);
    long values =
        later.stream()
            .filter(
                id ->
                    IdColumn.isDigits(id)
                        ? !longIds && id.length() >= 10
                        : Decimals.isNumber(id) || WrittenTime.of(id) != null)
            .count();
    return 10 * values > later.size();
  }

  private static boolean areUsers(List<String> later, List<List<String>> lists) {
    Set<String> known = new HashSet<>();
    lists.forEach(ids -> known.addAll(ids.subList(0, Math.min(2, ids.size()))));
    return later.stream().anyMatch(known::contains)
        || lists.stream().anyMatch(ids -> ids.size() > 3);
  }

  private static boolean listEachOther(List<List<String>> wide, Map<String, List<String>> byUser) {
    int mutual = 0;
    for (List<String> ids : wide) {
      for (String friend : ids.subList(2, ids.size())) {
        List<String> hers = byUser.get(friend);
        if (hers != null && !hers.contains(ids.get(0))) {
          return false;
        }
        mutual += hers == null ? 0 : 1;
      }
    }
    return mutual >= 2;
  }

  /** What ids of one file have in common, such as u0 for u17. Empty for a word. */
  static String form(String id) {
    if (id.length() >= HASH_CHARS && !IdColumn.isDigits(id) && id.indexOf(' ') < 0) {
      return id.length() + " characters";
    }
    return DIGITS.matcher(id).find() ? DIGITS.matcher(id).replaceAll("0") : "";
  }

  private static List<String> ids(Row row, boolean splitsCells) {
    List<String> ids = new ArrayList<>();
    for (String cell : row.cells()) {
      if (splitsCells && !IdColumn.isDigits(cell)) {
        MARKS.splitAsStream(cell).filter(id -> !id.isEmpty()).forEach(ids::add);
      } else if (!cell.isEmpty()) {
        ids.add(cell);
      }
    }
    return ids;
  }

  @Override
  public @Nullable Row next() throws IOException {
    Row row = sampled.isEmpty() ? rest.next() : sampled.remove();
    if (row == null || row.comment() || row.problem() != null) {
      return row;
    }
    List<String> ids = ids(row, splitsCells);
    if (counts && !hasCount(ids)) {
      return Row.broken(row.line(), "the second value is not the number of friends");
    } else if (counts) {
      ids.remove(1);
    }
    return Row.of(row.line(), ids);
  }

  @Override
  public List<String> names() {
    return NAMES;
  }

  @Override
  public Layout layout() {
    return Layout.ADJACENCY;
  }
}
