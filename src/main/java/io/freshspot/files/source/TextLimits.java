package io.freshspot.files.source;

import static java.nio.charset.StandardCharsets.UTF_8;

/** Rejects text that the service would make a dead letter of, while it still has a line number. */
public final class TextLimits {
  private TextLimits() {}

  public static void checkLength(String what, String text, int maxBytes) {
    if (text.length() > maxBytes / 3 && text.getBytes(UTF_8).length > maxBytes) {
      throw new BadRowException("the " + what + " is longer than " + maxBytes + " bytes");
    }
  }
}
