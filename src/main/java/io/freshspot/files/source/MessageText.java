package io.freshspot.files.source;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Makes a file's own text safe to show in a one-line message. */
public final class MessageText {
  private static final int LONGEST_QUOTE = 60;
  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]+");

  private MessageText() {}

  public static String quote(String value) {
    String cut = value.length() > LONGEST_QUOTE ? value.substring(0, LONGEST_QUOTE) + "..." : value;
    return "'" + oneLine(cut) + "'";
  }

  /** The first few of some values. */
  public static String quoteSome(List<String> values, int most) {
    return values.stream().limit(most).map(MessageText::quote).collect(Collectors.joining(", "))
        + (values.size() > most ? " and more" : "");
  }

  /** Rejects a row for a value that is missing or makes no sense. */
  public static BadRowException unreadable(String what, String value) {
    return new BadRowException(
        value.isEmpty()
            ? "the " + what + " is missing"
            : "cannot read the " + what + " " + quote(value));
  }

  public static String oneLine(String text) {
    return UNPRINTABLE.matcher(text).replaceAll(" ");
  }
}
