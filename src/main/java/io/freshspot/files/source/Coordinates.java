package io.freshspot.files.source;

import io.freshspot.internal.InputLimits;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A point on the Earth, in degrees. Making one that is not throws a {@link BadRowException}. */
public record Coordinates(double lat, double lon) {
  private static final Pattern DEGREES = Pattern.compile("([^°\\sNSEW]+) ?°? ?([NSEW]?)");

  public Coordinates {
    if (!(Math.abs(lat) <= 90 && Math.abs(lon) <= 180)) {
      String hint = "";
      if (Math.abs(lat) <= 180 && Math.abs(lon) <= 90) {
        hint = "; are latitude and longitude swapped?";
      } else if (Math.abs(lat) > 1000 && Math.abs(lon) > 1000) {
        hint = "; coordinates must be in degrees, not projected";
      }
      throw new BadRowException(
          "latitude " + lat + ", longitude " + lon + " is out of range" + hint);
    }
  }

  public static Coordinates parse(String lat, String lon) {
    return new Coordinates(degrees(lat, "latitude", "NS"), degrees(lon, "longitude", "EW"));
  }

  private static double degrees(String text, String what, String sides) {
    double value = Decimals.parse(text);
    if (Double.isNaN(value)) {
      Matcher marked = DEGREES.matcher(text);
      if (marked.matches() && sides.contains(marked.group(2))) {
        value = Decimals.parse(marked.group(1));
        value = sides.indexOf(marked.group(2)) == 1 ? -Math.abs(value) : value;
      }
    }
    if (Double.isNaN(value)) {
      throw MessageText.unreadable(what, text);
    }
    return value;
  }

  /** These coordinates, unless they stand for none. */
  public Coordinates known() {
    if (InputLimits.isAtNullIsland(lat, lon)) {
      throw new BadRowException("at or next to (0, 0), which stands for an unknown position");
    }
    return this;
  }
}
