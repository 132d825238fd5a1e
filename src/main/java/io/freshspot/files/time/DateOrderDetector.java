package io.freshspot.files.time;

import io.freshspot.files.DateOrder;
import io.freshspot.files.Source;
import io.freshspot.files.source.MessageText;
import io.freshspot.files.source.Sources;
import io.freshspot.files.table.Row;
import io.freshspot.files.table.Table;
import java.time.LocalDate;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Works out whether day or month comes first, from the dates that can be read only one way. It
 * counts many of them, so that one mistyped date does not turn a whole file around.
 */
final class DateOrderDetector {
  private static final int ENOUGH_VOTES = 200;
  private static final int ROWS_AFTER_FIRST_VOTE = 10_000;
  private static final String ADVICE = "; say which with --date-order dmy or --date-order mdy";

  private final int column;
  private final Map<DateOrder, Integer> votes = new EnumMap<>(DateOrder.class);
  private final Map<DateOrder, Row> firstVoters = new EnumMap<>(DateOrder.class);
  private int total;
  private int rowsSinceFirstVote;
  private @Nullable Row firstOpen;

  private DateOrderDetector(int column) {
    this.column = column;
  }

  /** Asks the given row and as many after it as it takes, to the file's end if need be. */
  static DateOrder decide(Table table, Row row, int column) {
    DateOrderDetector detector = new DateOrderDetector(column);
    detector.ask(row);
    table.lookAhead(detector::ask);
    return detector.result(table.source());
  }

  private boolean ask(Row row) {
    WrittenTime stamp = WrittenTime.of(row.cell(column));
    if (stamp != null && stamp.needsOrder()) {
      List<DateOrder> orders =
          stamp.form() == WrittenTime.Form.OPEN_YEAR
              ? List.of(DateOrder.values())
              : List.of(DateOrder.DMY, DateOrder.MDY);
      List<DateOrder> possible = orders.stream().filter(o -> stamp.date(o) != null).toList();
      if (possible.size() == 1) {
        votes.merge(possible.get(0), 1, Integer::sum);
        firstVoters.putIfAbsent(possible.get(0), row);
        total++;
      } else if (firstOpen == null && readsDifferently(stamp, possible)) {
        firstOpen = row;
      }
    }
    return total == 0 || (total < ENOUGH_VOTES && ++rowsSinceFirstVote < ROWS_AFTER_FIRST_VOTE);
  }

  private static boolean readsDifferently(WrittenTime stamp, List<DateOrder> orders) {
    return orders.stream().<@Nullable LocalDate>map(stamp::date).distinct().count() > 1;
  }

  private DateOrder result(Source source) {
    for (Map.Entry<DateOrder, Integer> vote : votes.entrySet()) {
      if (5 * vote.getValue() >= 4 * total) {
        return vote.getKey();
      }
    }
    if (total > 0) {
      List<String> examples = firstVoters.values().stream().map(this::describe).toList();
      throw Sources.error(
          source,
          "dates have day and month both ways round, as in "
              + String.join(" and ", examples)
              + ADVICE);
    }
    if (firstOpen != null) {
      throw Sources.error(
          source,
          "the order of day and month is ambiguous throughout, as in "
              + describe(firstOpen)
              + ADVICE);
    }
    return DateOrder.DMY;
  }

  private String describe(Row row) {
    return MessageText.quote(row.cell(column)) + " on line " + row.line();
  }
}
