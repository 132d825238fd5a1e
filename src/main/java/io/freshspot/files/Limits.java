package io.freshspot.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;

/**
 * What the service takes. A row past these limits is rejected while it still has a line number,
 * rather than sent to become a dead letter.
 */
final class Limits {
  static final int ID_BYTES = 256;
  static final int PLACE_BYTES = 1_024;
  static final int NOTE_BYTES = 16_384;
  static final Instant EARLIEST = Instant.parse("1971-01-01T00:00:00Z");
  static final Duration AHEAD = Duration.ofMinutes(5);

  /** Devices with no fix put themselves at (0, 0). */
  static final double NULL_ISLAND_DEGREES = 0.01;

  private Limits() {}

  static void checkLength(String what, String text, int maxBytes) {
    if (text.length() > maxBytes / 3 && text.getBytes(UTF_8).length > maxBytes) {
      throw new BadRowException("the " + what + " is longer than " + maxBytes + " bytes");
    }
  }
}
