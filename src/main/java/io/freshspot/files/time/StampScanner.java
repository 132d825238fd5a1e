package io.freshspot.files.time;

import io.freshspot.files.DateOrder;
import io.freshspot.files.source.Decimals;
import io.freshspot.files.time.WrittenTime.Form;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Picks a {@link WrittenTime} out of text, piece by piece. One pass takes all the usual forms,
 * where a list of patterns would need hundreds and be tried for each of millions of rows. The
 * parsers of java.time must be given the pattern, and are slower even then.
 */
final class StampScanner {
  private static final int MAX_CHARS = 100;
  private static final int HOUR = 3_600_000;
  private static final long DAY = 24L * HOUR;
  private static final long SERIAL_OF_1970 = 25_569;
  private static final Set<String> FILLERS = Set.of("AT", "OF", "ST", "ND", "RD", "TH");

  /** Hours east of Greenwich. Names that several zones share, such as CST and IST, are left out. */
  private static final Map<String, Integer> ZONES =
      Map.ofEntries(
          Map.entry("Z", 0),
          Map.entry("UTC", 0),
          Map.entry("GMT", 0),
          Map.entry("CET", 1),
          Map.entry("CEST", 2),
          Map.entry("EET", 2),
          Map.entry("EEST", 3),
          Map.entry("JST", 9),
          Map.entry("KST", 9),
          Map.entry("EDT", -4),
          Map.entry("EST", -5),
          Map.entry("MDT", -6),
          Map.entry("MST", -7),
          Map.entry("PDT", -7),
          Map.entry("PST", -8));

  private final String text;
  private final int[] numbers = new int[3];
  private int count;
  private int month;
  private int millis = WrittenTime.NO_CLOCK;
  private @Nullable ZoneId zone;
  private boolean offsetMayFollow;
  private boolean compactClockMayFollow;
  private int at;

  private StampScanner(String text) {
    this.text = text;
  }

  static @Nullable WrittenTime scan(String text) {
    if (text.isEmpty() || text.length() > MAX_CHARS) {
      return null;
    }
    double number = text.indexOf(':') < 0 ? Decimals.parse(text) : Double.NaN;
    try {
      return Double.isNaN(number) ? new StampScanner(text).pieces() : ofNumber(number, text);
    } catch (DateTimeException e) {
      return null;
    }
  }

  /** The size tells the unit: as seconds, today's milliseconds would be 50,000 years away. */
  private static @Nullable WrittenTime ofNumber(double number, String text) {
    if (text.length() <= 14 && (text.startsWith("20") || text.startsWith("19"))) {
      WrittenTime compact = ofCompact(text);
      if (compact != null) {
        return compact;
      }
    }
    if (number >= SERIAL_OF_1970 && number < 80_000) {
      return ofMillis(Form.SERIAL, Math.round((number - SERIAL_OF_1970) * 86_400) * 1000, null);
    } else if (number < 1e8 || number >= 1e19) {
      return null;
    } else if (number < 1e11) {
      return ofMillis(Form.SECONDS, (long) (number * 1000 + 0.0005), ZoneOffset.UTC);
    } else if (number < 1e14) {
      return ofMillis(Form.MILLIS, (long) number, ZoneOffset.UTC);
    } else if (number < 1e17) {
      return ofMillis(Form.MICROS, (long) number / 1000, ZoneOffset.UTC);
    }
    // A double holds nanoseconds only to within 512, which must not cost a millisecond.
    return ofMillis(Form.NANOS, ((long) number + 512) / 1_000_000, ZoneOffset.UTC);
  }

  private static @Nullable WrittenTime ofCompact(String text) {
    if (text.length() != 8 && text.length() != 12 && text.length() != 14) {
      return null;
    }
    String spaced = text.length() == 8 ? text : text.substring(0, 8) + "T" + text.substring(8);
    WrittenTime s = new StampScanner(spaced).pieces();
    return s == null || s.date(DateOrder.YMD) == null
        ? null
        : new WrittenTime(Form.COMPACT, s.first(), s.second(), s.third(), s.millis(), null);
  }

  private static WrittenTime ofMillis(Form form, long millis, @Nullable ZoneId zone) {
    LocalDate day = LocalDate.ofEpochDay(millis / DAY);
    return new WrittenTime(
        form, day.getYear(), day.getMonthValue(), day.getDayOfMonth(), (int) (millis % DAY), zone);
  }

  private @Nullable WrittenTime pieces() {
    while (at < text.length()) {
      if (!piece()) {
        return null;
      }
    }
    if (count == 0 && month == 0) {
      return millis == WrittenTime.NO_CLOCK
          ? null
          : new WrittenTime(Form.NO_DATE, 0, 0, 0, millis, zone);
    }
    if (count != (month == 0 ? 3 : 2)) {
      return null;
    }
    boolean yearFirst = numbers[0] > 31;
    if (month != 0) {
      int year = numbers[yearFirst ? 0 : 1];
      return new WrittenTime(
          Form.MONTH_NAME, year, month, numbers[yearFirst ? 1 : 0], millis, zone);
    }
    Form open = numbers[2] <= 31 && text.indexOf('-') == 2 ? Form.OPEN_YEAR : Form.OPEN_ORDER;
    return new WrittenTime(
        yearFirst ? Form.YEAR_FIRST : open, numbers[0], numbers[1], numbers[2], millis, zone);
  }

  private boolean piece() {
    char c = peek(0);
    if (isDigit(c)) {
      return number();
    } else if (isLetter(c)) {
      return word();
    } else if ((c == '+' || c == '-') && offsetMayFollow) {
      return offset();
    } else if ((c == '[' || c == '(') && zone != null) {
      // Java and JavaScript add the zone's name after the offset.
      at = text.length();
      return true;
    }
    at++;
    return "-/., :[]\u00a0\u202f年月日".indexOf(c) >= 0;
  }

  private boolean number() {
    int length = digitsAhead();
    boolean dateIsWhole = count >= (month == 0 ? 3 : 2);
    if (millis == WrittenTime.NO_CLOCK) {
      char after = peek(length);
      if (length <= 2 && (after == ':' || (after == '.' && dateIsWhole))) {
        return clock(take(length), after);
      } else if (compactClockMayFollow && (length == 4 || length == 6)) {
        return setClock(take(2), take(2), length == 6 ? take(2) : 0);
      }
    }
    offsetMayFollow = false;
    if (length == 8 && count == 0) {
      numbers[count++] = take(4);
      numbers[count++] = take(2);
      numbers[count++] = take(2);
      compactClockMayFollow = true;
      return true;
    }
    if (dateIsWhole || length == 3 || length > 4) {
      return false;
    }
    numbers[count++] = take(length);
    return length < 4 || numbers[count - 1] >= 1000;
  }

  private boolean clock(int hour, char mark) {
    at++;
    int minute = takeUpToTwo();
    int second = 0;
    if (peek(0) == mark) {
      at++;
      second = takeUpToTwo();
    }
    return setClock(hour, minute, second);
  }

  private boolean setClock(int hour, int minute, int second) {
    millis = hour * HOUR + minute * 60_000 + second * 1000;
    if ((peek(0) == '.' || peek(0) == ',') && isDigit(peek(1))) {
      at++;
      for (int worth = 100; isDigit(peek(0)); worth /= 10) {
        millis += worth * take(1);
      }
    }
    offsetMayFollow = true;
    boolean inDay = hour < 24 || millis == DAY;
    return inDay && minute >= 0 && minute < 60 && second >= 0 && second <= 60;
  }

  private boolean offset() {
    int sign = peek(0) == '-' ? -1 : 1;
    at++;
    int length = digitsAhead();
    if (length == 0 || length > 4) {
      return false;
    }
    int hours = take(length > 2 ? length - 2 : length);
    boolean colon = peek(0) == ':';
    at += colon ? 1 : 0;
    int minutes = colon || length > 2 ? takeUpToTwo() : 0;
    zone = ZoneOffset.ofHoursMinutes(sign * hours, sign * minutes);
    offsetMayFollow = false;
    return minutes >= 0;
  }

  private boolean word() {
    int start = at;
    while (isLetter(peek(0))) {
      at++;
    }
    String word = text.substring(start, at).toUpperCase(Locale.ROOT);
    if (word.equals("T")) {
      compactClockMayFollow = true;
      return count > 0;
    }
    if (millis != WrittenTime.NO_CLOCK) {
      Integer hours = ZONES.get(word);
      if (hours != null) {
        zone = zone == null ? ZoneOffset.ofHours(hours) : zone;
        return true;
      } else if (word.equals("AM") || word.equals("PM")) {
        boolean possible = millis < 13 * HOUR || word.equals("PM");
        millis = millis % (12 * HOUR) + (word.equals("PM") ? 12 * HOUR : 0);
        return possible;
      } else if (peek(0) == '/' && count > 1) {
        zone = ZoneId.of(text.substring(start).replace("]", ""));
        at = text.length();
        return true;
      } else if (word.matches("[A-Z]{1,3}[SD]T|[A-Z]{2}T") && !word.matches("SAT|OCT|AUGUST")) {
        zone = zone == null ? WrittenTime.VAGUE_ZONE : zone;
        return true;
      }
    }
    return FILLERS.contains(word) || (word.length() >= 3 && monthOrWeekday(word));
  }

  private boolean monthOrWeekday(String word) {
    for (Month candidate : Month.values()) {
      if (month == 0 && candidate.name().startsWith(word)) {
        month = candidate.getValue();
        offsetMayFollow = false;
        return true;
      }
    }
    for (DayOfWeek day : DayOfWeek.values()) {
      if (day.name().startsWith(word)) {
        return true;
      }
    }
    return false;
  }

  private int digitsAhead() {
    int length = 0;
    while (isDigit(peek(length))) {
      length++;
    }
    return length;
  }

  /** A number of one or two digits, or -1. */
  private int takeUpToTwo() {
    int length = digitsAhead();
    return length == 1 || length == 2 ? take(length) : -1;
  }

  private int take(int digits) {
    int value = 0;
    for (int i = 0; i < digits; i++) {
      value = value * 10 + (text.charAt(at++) - '0');
    }
    return value;
  }

  private char peek(int ahead) {
    return at + ahead < text.length() ? text.charAt(at + ahead) : '\0';
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isLetter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
  }
}
