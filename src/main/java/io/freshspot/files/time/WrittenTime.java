package io.freshspot.files.time;

import io.freshspot.files.DateOrder;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * A date, a time of day or both, as written. What 01/02/03 means is left to the caller.
 *
 * @param first with {@code second} and {@code third}, the date's numbers
 * @param millis since midnight, or {@link #NO_CLOCK}
 */
public record WrittenTime(
    Form form, int first, int second, int third, int millis, @Nullable ZoneId zone) {
  static final int NO_CLOCK = -1;

  /** Stands for an abbreviation, such as CST, that does not settle the zone. */
  static final ZoneId VAGUE_ZONE = ZoneId.ofOffset("UT", ZoneOffset.MAX);

  /** How the date is written. Unless the order is open, the numbers are year, month and day. */
  enum Form {
    NO_DATE("time of day"),
    YEAR_FIRST("year-month-day"),
    MONTH_NAME("with the month's name"),
    OPEN_ORDER("day and month as numbers"),
    /** Like 10-07-25, where even the year could be at either end. */
    OPEN_YEAR("two-digit numbers"),
    COMPACT("year, month and day run together"),
    SERIAL("spreadsheet day numbers"),
    SECONDS("epoch seconds"),
    MILLIS("epoch milliseconds"),
    MICROS("epoch microseconds"),
    NANOS("epoch nanoseconds");

    final String description;

    Form(String description) {
      this.description = description;
    }
  }

  /** Reads the text, or gives null if it is no date or time. */
  public static @Nullable WrittenTime of(String text) {
    return StampScanner.scan(text);
  }

  boolean hasDate() {
    return form != Form.NO_DATE;
  }

  boolean hasClock() {
    return millis != NO_CLOCK;
  }

  boolean needsOrder() {
    return form == Form.OPEN_ORDER || form == Form.OPEN_YEAR;
  }

  /** Whether it is written as one number, and so could as well be an id. */
  boolean isNumber() {
    return switch (form) {
      case COMPACT, SERIAL, SECONDS, MILLIS, MICROS, NANOS -> true;
      default -> false;
    };
  }

  /** This date at another stamp's time of day. */
  WrittenTime at(WrittenTime clock) {
    return new WrittenTime(
        form, first, second, third, clock.millis, clock.zone == null ? zone : clock.zone);
  }

  /** The date, or null if there is no such day. The order counts only where it is open. */
  @Nullable LocalDate date(DateOrder order) {
    return switch (needsOrder() ? order : DateOrder.YMD) {
      case YMD -> date(first, second, third);
      case DMY -> date(third, second, first);
      case MDY -> date(third, first, second);
    };
  }

  private static @Nullable LocalDate date(int written, int month, int day) {
    int year = written >= 100 ? written : written + (written < 70 ? 2000 : 1900);
    boolean exists =
        month >= 1 && month <= 12 && day >= 1 && day <= Month.of(month).length(Year.isLeap(year));
    return exists ? LocalDate.of(year, month, day) : null;
  }
}
