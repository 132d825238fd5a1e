package io.freshspot.cli.output;

import java.util.ArrayList;
import java.util.List;

/** Makes any text harmless to a terminal, and measures, cuts and wraps it by screen columns. */
public final class TerminalText {
  static final String CUT = "…";

  private static final int ZERO_WIDTH_NON_JOINER = 0x200C;
  private static final int ZERO_WIDTH_JOINER = 0x200D;

  /** The first and last code point of the main East Asian and emoji blocks. Java lacks widths. */
  private static final int[][] WIDE = {
    {0x1100, 0x115F}, {0x2E80, 0x303E}, {0x3041, 0xA4CF}, {0xAC00, 0xD7A3}, {0xF900, 0xFAFF},
    {0xFE30, 0xFE6F}, {0xFF01, 0xFF60}, {0xFFE0, 0xFFE6}, {0x1F300, 0x1FAFF}, {0x20000, 0x3FFFD}
  };

  private TerminalText() {}

  /** The text with {@code ?} for each character that could move, recolour or reorder others. */
  public static String safe(String text) {
    StringBuilder safe = new StringBuilder();
    text.codePoints().forEach(c -> safe.appendCodePoint(isUnsafe(c) ? '?' : c));
    return safe.toString();
  }

  /** The same JSON value with such characters escaped, as JSON itself lets most of them pass. */
  static String safeJson(String json) {
    StringBuilder safe = new StringBuilder();
    for (int c : json.codePoints().toArray()) {
      for (char unit : Character.toChars(c)) {
        safe.append(isUnsafe(c) ? "\\u%04X".formatted((int) unit) : String.valueOf(unit));
      }
    }
    return safe.toString();
  }

  private static boolean isUnsafe(int c) {
    return switch (Character.getType(c)) {
      case Character.CONTROL,
          Character.SURROGATE,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR ->
          true;
      // Persian, Indic scripts and emoji are spelled with the joiners.
      case Character.FORMAT -> c != ZERO_WIDTH_JOINER && c != ZERO_WIDTH_NON_JOINER;
      default -> false;
    };
  }

  /** The columns that the text takes once it is {@link #safe}. */
  static int width(String text) {
    return text.codePoints().map(TerminalText::widthOf).sum();
  }

  private static int widthOf(int c) {
    if (isUnsafe(c)) {
      return 1;
    }
    int type = Character.getType(c);
    if (type == Character.NON_SPACING_MARK
        || type == Character.ENCLOSING_MARK
        || type == Character.FORMAT) {
      return 0;
    }
    for (int[] block : WIDE) {
      if (c >= block[0] && c <= block[1]) {
        return 2;
      }
    }
    return 1;
  }

  /** Safe text of at most this width. It loses its middle, as ids often differ only at one end. */
  static String cut(String text, int width) {
    String safe = safe(text);
    if (width(safe) <= width) {
      return safe;
    }
    String head = head(safe, width / 2);
    return head + CUT + tail(safe, width - 1 - width(head));
  }

  /** Safe lines of at most this width, broken at spaces where there are any. */
  static List<String> wrap(String text, int width) {
    List<String> lines = new ArrayList<>();
    String rest = safe(text);
    while (true) {
      // Two columns hold any character, so every line takes at least one.
      String line = head(rest, Math.max(2, width));
      if (line.length() == rest.length()) {
        lines.add(line);
        return lines;
      }
      int space = rest.lastIndexOf(' ', line.length());
      lines.add(space > 0 ? rest.substring(0, space) : line);
      rest = rest.substring(space > 0 ? space + 1 : line.length());
    }
  }

  private static String head(String text, int width) {
    int end = 0;
    int used = 0;
    while (end < text.length()) {
      used += widthOf(text.codePointAt(end));
      if (used > width) {
        break;
      }
      end = text.offsetByCodePoints(end, 1);
    }
    return text.substring(0, end);
  }

  private static String tail(String text, int width) {
    int start = text.length();
    int used = 0;
    while (start > 0) {
      used += widthOf(text.codePointBefore(start));
      if (used > width) {
        break;
      }
      start = text.offsetByCodePoints(start, -1);
    }
    return text.substring(start);
  }
}
