package io.freshspot.files;

import io.freshspot.files.source.BadRowException;
import io.freshspot.files.source.MessageText;
import io.freshspot.files.source.OpenFile;
import io.freshspot.files.table.ColumnRole;
import io.freshspot.files.table.ColumnRoles;
import io.freshspot.files.table.FriendList;
import io.freshspot.files.table.IdColumn;
import io.freshspot.files.table.Row;
import io.freshspot.files.table.RowSource.Layout;
import io.freshspot.files.table.Table;
import io.freshspot.files.table.TableKind;
import io.freshspot.files.time.TimeColumn;
import io.freshspot.files.time.WrittenTime;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads friendships, with their times and removals if any, from a table or a graph. */
public final class FriendshipFile {
  private static final List<ColumnRole> ROLES =
      List.of(
          ColumnRole.USER,
          ColumnRole.FRIEND,
          ColumnRole.TIME,
          ColumnRole.DATE,
          ColumnRole.CHANGE,
          ColumnRole.REMOVED,
          ColumnRole.ACTIVE,
          ColumnRole.STATUS);

  private final Table table;
  private final ColumnRoles columns;
  private final Consumer<FriendshipRow> sink;
  private final IdColumn user;
  private final IdColumn friend;
  private final FriendList lists;
  private final FriendshipState state;
  private @Nullable TimeColumn time;
  private @Nullable TimeColumn end;
  private int namesSeen;
  private long badEntries;
  private String firstBadEntry = "";

  private FriendshipFile(Table table, boolean declared, Consumer<FriendshipRow> sink) {
    this.table = table;
    this.sink = sink;
    columns = new ColumnRoles(table, "--friendship-columns", ROLES);
    FriendColumns.find(columns, declared);
    user = IdColumn.exported(columns, ColumnRole.USER);
    friend = IdColumn.exported(columns, ColumnRole.FRIEND);
    lists = new FriendList(columns);
    state = new FriendshipState(columns);
    findOptionalColumns();
  }

  /**
   * Hands over each usable friendship, in the file's order. An empty file has none.
   *
   * @throws BadInputException if the file cannot be understood, which may be after some friendships
   */
  public static Report read(Source source, Consumer<FriendshipRow> sink) {
    return OpenFile.read(
        source, content -> read(new Table(content, TableKind.FRIENDSHIPS), true, sink));
  }

  /** Reads a table that the user gave as friendships, or else must show that it is. */
  static Report read(Table table, boolean declared, Consumer<FriendshipRow> sink)
      throws IOException {
    if (table.isEmpty()) {
      table.reporting().note("there are no friendships in it");
    } else {
      FriendshipFile file = new FriendshipFile(table, declared, sink);
      table.forEach(file::handOver);
      file.noteWhatWasLeft();
    }
    return table.reporting().report();
  }

  private void findOptionalColumns() {
    namesSeen = table.names().size();
    state.findNamedColumns();
    boolean headed = !table.names().isEmpty();
    time = time != null ? time : TimeColumn.named(columns);
    if (time == null) {
      time = TimeColumn.shaped(columns, c -> !headed || TimeColumn.isText(table, c));
      if (time != null && headed) {
        columns.noteGuess(ColumnRole.TIME);
      }
    }
    // An edge's time may be a step or a year, which is left unread.
    boolean steps =
        table.layout() == Layout.EDGES
            && !table.sample(columns.named(ColumnRole.TIME, c -> true)).isEmpty();
    time = time != null || steps ? time : TimeColumn.unchecked(columns);
    end = time != null ? time : TimeColumn.of(table, columns.of(ColumnRole.REMOVED));
    state.findConditions();
  }

  private void handOver(Row row) {
    if (table.names().size() != namesSeen) {
      findOptionalColumns();
    }
    String objection = state.objection(row);
    // In a dated log, a block ends what was accepted before it.
    boolean ends = time != null && objection.startsWith("block");
    if (!objection.isEmpty() && !ends) {
      return;
    }
    Instant when =
        time == null || FriendshipState.isUnknown(row.cell(time.column())) ? null : time.read(row);
    Instant until = ends ? null : until(row);
    boolean removed = ends || (until == null && state.isRemoval(row));
    String one = user.read(row);
    List<String> listed = lists.read(row);
    for (String other :
        listed == null ? List.of(other(friend.read(row), one)) : usable(listed, one, row)) {
      sink.accept(new FriendshipRow(one, other, when, removed));
      if (until != null) {
        sink.accept(new FriendshipRow(one, other, until, true));
      }
    }
  }

  private static String other(String id, String one) {
    if (id.equals(one)) {
      throw new BadRowException(MessageText.quote(one) + " cannot be her own friend");
    }
    return id;
  }

  /** A bad entry of a list costs only itself. */
  private List<String> usable(List<String> listed, String one, Row row) {
    List<String> others = new ArrayList<>();
    BadRowException problem = null;
    for (String id : listed) {
      try {
        others.add(other(friend.check(id, row), one));
      } catch (BadRowException e) {
        problem = e;
      }
    }
    if (problem != null) {
      if (others.isEmpty() || table.source().options().strict()) {
        throw problem;
      }
      firstBadEntry =
          badEntries > 0 ? firstBadEntry : "line " + row.line() + ": " + problem.reason();
      badEntries += listed.size() - others.size();
    }
    return others;
  }

  /** The end of a friendship whose row gives the time of it. */
  private @Nullable Instant until(Row row) {
    int column = columns.of(ColumnRole.REMOVED);
    return end == null || WrittenTime.of(row.cell(column)) == null ? null : end.read(row, column);
  }

  private void noteWhatWasLeft() {
    state.noteLeftOut();
    if (badEntries > 0) {
      table
          .reporting()
          .note("entries of lists that are skipped: " + badEntries + ", first on " + firstBadEntry);
    }
    columns.noteUnread();
  }
}
