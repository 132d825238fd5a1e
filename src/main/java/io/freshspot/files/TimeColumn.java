package io.freshspot.files;

import static io.freshspot.files.Columns.NONE;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the column of a table's times, or the two of date and time of day, and reads them. */
final class TimeColumn {
  private static final long EARLIEST = Limits.EARLIEST.toEpochMilli();

  private final Table table;
  private final int column;
  private final int clockColumn;
  private final Set<Stamp.Form> forms = EnumSet.noneOf(Stamp.Form.class);
  private @Nullable DateOrder order;
  private long latest;
  private boolean sawNoZone;
  private boolean sawNoClock;

  private TimeColumn(Table table, int column, int clockColumn) {
    this.table = table;
    this.column = column;
    this.clockColumn = clockColumn;
    order = table.source().options().dateOrder();
  }

  /** Finds the times by the user's choice or by name. */
  static @Nullable TimeColumn named(Columns columns) {
    Table table = columns.table();
    if (columns.has(Role.TIME) && !isClock(table, columns.of(Role.TIME))) {
      return columns.has(Role.DATE)
          ? new TimeColumn(table, columns.of(Role.DATE), columns.of(Role.TIME))
          : new TimeColumn(table, columns.of(Role.TIME), NONE);
    }
    IntPredicate whole = c -> holds(table, c, stamp -> stamp.hasDate() && stamp.hasClock());
    IntPredicate dated = c -> holds(table, c, Stamp::hasDate);
    if (columns.has(Role.DATE) || columns.has(Role.TIME)) {
      int date = columns.has(Role.DATE) ? columns.of(Role.DATE) : columns.named(Role.DATE, dated);
      date = date != NONE ? date : columns.only(Role.DATE, columns.free(c -> isText(table, c)));
      return date == NONE ? null : withClock(columns, date);
    }
    int found = columns.named(Role.TIME, whole);
    found = found != NONE ? found : columns.named(Role.DATE, whole);
    if (found == NONE && columns.named(Role.TIME, c -> isClock(table, c)) == NONE) {
      found = columns.hinted(Role.TIME, c -> whole.test(c) && !isSerial(table, c));
    }
    found = found != NONE ? found : columns.named(Role.DATE, dated);
    found = found != NONE ? found : columns.named(Role.TIME, dated);
    found = found != NONE ? found : columns.hinted(Role.DATE, dated);
    return found == NONE ? null : withClock(columns, found);
  }

  /** Finds the times by their look, among the columns that are allowed. */
  static @Nullable TimeColumn shaped(Columns columns, IntPredicate allowed) {
    Table table = columns.table();
    List<Integer> found = columns.free(c -> allowed.test(c) && isText(table, c));
    if (found.isEmpty()) {
      found = columns.free(c -> allowed.test(c) && isEpoch(table, c));
      // Ids can look like epoch times. In the SNAP layout the time comes second.
      found = found.contains(1) && table.names().isEmpty() ? List.of(1) : found;
    }
    return found.isEmpty() ? null : withClock(columns, columns.only(Role.TIME, found));
  }

  /** Takes a column that is named for times, whatever its first values are. */
  static @Nullable TimeColumn unchecked(Columns columns) {
    int column = columns.byName(Role.TIME);
    if (column != NONE && isClock(columns.table(), column)) {
      throw columns.missing(Role.DATE);
    }
    return column == NONE ? null : new TimeColumn(columns.table(), column, NONE);
  }

  private static TimeColumn withClock(Columns columns, int date) {
    Table table = columns.table();
    int clock = columns.of(Role.TIME);
    // Spreadsheets write a bare date as midnight.
    boolean bare =
        table.sample(date).stream().map(Stamp::of).allMatch(s -> s == null || s.millis() <= 0);
    if (clock == NONE && bare) {
      clock = columns.named(Role.TIME, c -> c != date && isClock(table, c));
      clock = clock != NONE ? clock : columns.only(Role.TIME, columns.free(c -> isClock(table, c)));
    }
    if (clock == NONE && holds(table, date, stamp -> !stamp.hasClock())) {
      // A time column in an unknown form must fail, not be passed over for midnight.
      clock =
          columns.named(
              Role.TIME, c -> c != date && !table.sample(c).isEmpty() && !isText(table, c));
    }
    columns.take(clock == NONE && !columns.has(Role.DATE) ? Role.TIME : Role.DATE, date);
    return new TimeColumn(table, date, columns.take(Role.TIME, clock));
  }

  /** Whether a column holds dates that could be nothing else. */
  static boolean isText(Table table, int column) {
    return holds(
            table,
            column,
            stamp -> stamp.hasDate() && !stamp.isNumber() && stamp.date(DateOrder.DMY) != null)
        || holds(table, column, Stamp::needsOrder);
  }

  private static boolean isEpoch(Table table, int column) {
    int nextYear = LocalDate.now(ZoneOffset.UTC).getYear() + 1;
    return !isSerial(table, column)
        && holds(table, column, s -> s.isNumber() && s.first() >= 1995 && s.first() <= nextYear);
  }

  private static boolean isSerial(Table table, int column) {
    return holds(table, column, stamp -> stamp.form() == Stamp.Form.SERIAL);
  }

  private static boolean isClock(Table table, int column) {
    return holds(table, column, stamp -> !stamp.hasDate());
  }

  private static boolean holds(Table table, int column, Predicate<Stamp> test) {
    return table.mostly(
        column,
        cell -> {
          Stamp stamp = Stamp.of(cell);
          return stamp != null && test.test(stamp);
        });
  }

  /** The column of the dates. */
  int column() {
    return column;
  }

  Instant read(Row row) {
    Stamp stamp = dated(row, column);
    if (clockColumn != NONE) {
      Stamp clock = Stamp.of(row.cell(clockColumn));
      if (clock == null || !clock.hasClock()) {
        throw Messages.unreadable("time of day", row.cell(clockColumn));
      }
      stamp = stamp.at(clock);
    }
    return instant(stamp, row, column);
  }

  /** Reads another column, whose times are written in the same way. */
  Instant read(Row row, int other) {
    return instant(dated(row, other), row, other);
  }

  private static Stamp dated(Row row, int column) {
    Stamp stamp = Stamp.of(row.cell(column));
    if (stamp == null || !stamp.hasDate()) {
      throw Messages.unreadable("time", row.cell(column));
    }
    return stamp;
  }

  private Instant instant(Stamp stamp, Row row, int from) {
    if (order == null && stamp.needsOrder()) {
      order = DateOrderPoll.decide(table, row, from);
    }
    LocalDate date = stamp.date(Objects.requireNonNullElse(order, DateOrder.YMD));
    if (date == null) {
      throw new BadRowException(
          Messages.quote(row.cell(from)) + " is no date as " + describe(stamp.form()));
    }
    boolean vague = Stamp.VAGUE_ZONE.equals(stamp.zone());
    if (vague && table.source().options().zone() == null) {
      throw new BadRowException(
          "the zone in " + Messages.quote(row.cell(from)) + " is ambiguous; name it with --zone");
    }
    ZoneId zone = stamp.zone() == null || vague ? assumedZone() : stamp.zone();
    int clock = Math.max(0, stamp.millis());
    long millis =
        zone instanceof ZoneOffset offset
            ? (date.toEpochDay() * 86_400 - offset.getTotalSeconds()) * 1000 + clock
            : date.atStartOfDay()
                .plusNanos(clock * 1_000_000L)
                .atZone(zone)
                .toInstant()
                .toEpochMilli();
    if (millis > latest) {
      latest = System.currentTimeMillis() + Limits.AHEAD.toMillis();
    }
    if (millis < EARLIEST || millis > latest) {
      String when = millis < EARLIEST ? " is before 1971" : " is in the future";
      throw new BadRowException("the time " + Messages.quote(row.cell(from)) + when);
    }
    noteForm(stamp);
    return Instant.ofEpochMilli(millis);
  }

  private ZoneId assumedZone() {
    ZoneId chosen = table.source().options().zone();
    if (!sawNoZone) {
      sawNoZone = true;
      table.tally().found("zone", chosen == null ? "UTC" : chosen.getId());
      if (chosen == null) {
        table.tally().note("times with no zone are taken as UTC (--zone overrides)");
      }
    }
    return chosen == null ? ZoneOffset.UTC : chosen;
  }

  private void noteForm(Stamp stamp) {
    Tally tally = table.tally();
    if (forms.add(stamp.form())) {
      tally.found("dates", forms.stream().map(this::describe).collect(Collectors.joining("; ")));
      if (stamp.form() == Stamp.Form.SERIAL) {
        tally.note("times are taken as spreadsheet day numbers, counted from 1900");
      } else if (stamp.needsOrder()
          && stamp.third() < 100
          && table.source().options().dateOrder() == null) {
        tally.note("dates are taken as " + describe(stamp.form()) + " (--date-order overrides)");
      }
    }
    if (!stamp.hasClock() && !sawNoClock) {
      sawNoClock = true;
      tally.note("dates with no time of day are taken as midnight");
    }
  }

  private String describe(Stamp.Form form) {
    if (order == null || (form != Stamp.Form.OPEN_ORDER && form != Stamp.Form.OPEN_YEAR)) {
      return form.description;
    }
    return switch (order) {
      case DMY -> "day-month-year";
      case MDY -> "month-day-year";
      case YMD -> "year-month-day";
    };
  }
}
