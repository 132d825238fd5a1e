package io.freshspot.cli.option;

import io.freshspot.client.Bounds;
import io.freshspot.internal.NumberLists;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** The forms in which flags take spans of time, moments and boxes. */
public final class Converters {
  private Converters() {}

  /** A positive whole number of seconds, minutes, hours, days or weeks, such as {@code 30d}. */
  public static final class Span implements ITypeConverter<Duration> {
    private static final Pattern FORM = Pattern.compile("0*([1-9][0-9]{0,8})([smhdw])");

    @Override
    public Duration convert(String text) {
      Matcher span = FORM.matcher(text);
      if (!span.matches()) {
        throw new TypeConversionException(
            "'" + text + "' is not a span of time such as 45s, 90m, 6h, 30d or 2w");
      }
      ChronoUnit unit =
          switch (span.group(2)) {
            case "s" -> ChronoUnit.SECONDS;
            case "m" -> ChronoUnit.MINUTES;
            case "h" -> ChronoUnit.HOURS;
            case "d" -> ChronoUnit.DAYS;
            default -> ChronoUnit.WEEKS;
          };
      return unit.getDuration().multipliedBy(Long.parseLong(span.group(1)));
    }
  }

  /** A span, or 0 to turn a setting off. */
  public static final class SpanOrZero implements ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
      return text.matches("0+[smhdw]?") ? Duration.ZERO : new Span().convert(text);
    }
  }

  /** An ISO-8601 date or time, in UTC unless it states an offset. */
  public static final class Moment implements ITypeConverter<Instant> {
    @Override
    public Instant convert(String text) {
      try {
        return Instant.ofEpochMilli(parse(text.replace(' ', 'T')).toEpochMilli());
      } catch (DateTimeException | ArithmeticException e) {
        throw new TypeConversionException(
            "'" + text + "' is not a time such as 2010-06-01 or 2010-06-01T08:30:00Z");
      }
    }

    private static Instant parse(String text) {
      if (!text.contains("T")) {
        return LocalDate.parse(text).atStartOfDay().toInstant(ZoneOffset.UTC);
      }
      TemporalAccessor time =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(
              text, OffsetDateTime::from, LocalDateTime::from);
      return time instanceof LocalDateTime local
          ? local.toInstant(ZoneOffset.UTC)
          : Instant.from(time);
    }
  }

  /** Four numbers of degrees: south, west, north and east. */
  static final class Box implements ITypeConverter<Bounds> {
    @Override
    public Bounds convert(String text) {
      return NumberLists.parse(text, 4)
          .map(sides -> new Bounds(sides[0], sides[1], sides[2], sides[3]))
          .orElseThrow(
              () ->
                  new TypeConversionException(
                      "'" + text + "' is not SOUTH,WEST,NORTH,EAST such as 48.8,2.2,48.9,2.5"));
    }
  }
}
