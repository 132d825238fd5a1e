package io.freshspot.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.freshspot.internal.InputLimits;
import org.jspecify.annotations.Nullable;

/**
 * What a file of check-ins leaves out.
 *
 * @param user the user of a file about one person
 * @param places a table of places with their coordinates, for check-ins that name only a place
 */
public record CheckInSupplement(@Nullable String user, @Nullable Source places) {
  /** The file has all that is needed. */
  public static final CheckInSupplement NONE = new CheckInSupplement(null, null);

  public CheckInSupplement {
    if (user != null) {
      user = user.strip();
      if (user.isEmpty() || user.getBytes(UTF_8).length > InputLimits.MAX_ID_BYTES) {
        throw new BadInputException(
            "--user takes an id of 1 to " + InputLimits.MAX_ID_BYTES + " bytes", null);
      }
    }
  }
}
