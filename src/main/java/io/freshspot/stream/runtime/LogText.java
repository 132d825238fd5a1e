package io.freshspot.stream.runtime;

import org.jspecify.annotations.Nullable;

/** Keeps users' text from forging or breaking log lines. */
public final class LogText {
  private LogText() {}

  public static String quoted(@Nullable String text) {
    StringBuilder quoted = new StringBuilder("'");
    for (char c : String.valueOf(text).toCharArray()) {
      boolean breaks = Character.isISOControl(c) || c == '\u2028' || c == '\u2029';
      quoted.append(breaks ? "\\u%04x".formatted((int) c) : String.valueOf(c));
    }
    return quoted.append('\'').toString();
  }
}
