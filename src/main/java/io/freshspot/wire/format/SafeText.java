package io.freshspot.wire.format;

import io.freshspot.wire.Reason;
import io.freshspot.wire.UnusableRecordException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;

/** Makes text from outside safe to decode and to put in a message. */
public final class SafeText {
  private static final int MAX_LINE = 500;
  private static final int MAX_QUOTE = 60;
  private static final char REPLACEMENT = 0xFFFD;

  private SafeText() {}

  /** One line of bounded length, with nothing that a terminal would act on. */
  public static String line(String text) {
    return printable(text, MAX_LINE);
  }

  public static String quote(String text) {
    return "'" + printable(text, MAX_QUOTE) + "'";
  }

  /** The innermost cause's message, or its type when it has none. */
  public static String rootCause(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return root.getMessage() == null ? root.getClass().getSimpleName() : root.getMessage();
  }

  /** Refuses broken UTF-8, which would otherwise turn different ids into the same one. */
  static String utf8(byte[] bytes, int offset, int length) {
    String text = new String(bytes, offset, length, StandardCharsets.UTF_8);
    if (text.indexOf(REPLACEMENT) < 0) {
      return text;
    }
    try {
      return StandardCharsets.UTF_8
          .newDecoder()
          .decode(ByteBuffer.wrap(bytes, offset, length))
          .toString();
    } catch (CharacterCodingException e) {
      throw new UnusableRecordException(Reason.MALFORMED, "the record has text that is not UTF-8");
    }
  }

  private static String printable(String text, int limit) {
    StringBuilder out = new StringBuilder();
    text.codePoints().limit(limit).forEach(c -> out.appendCodePoint(isPrintable(c) ? c : ' '));
    return out.length() < text.length() ? out + "..." : out.toString();
  }

  private static boolean isPrintable(int codePoint) {
    return switch (Character.getType(codePoint)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.SURROGATE,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR ->
          false;
      default -> true;
    };
  }
}
