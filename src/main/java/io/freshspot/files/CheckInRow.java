package io.freshspot.files;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One check-in of a file. The time is in whole milliseconds, and coordinates are in degrees. */
public record CheckInRow(
    String user,
    Instant time,
    double lat,
    double lon,
    @Nullable String place,
    @Nullable String note,
    @Nullable Double accuracyMeters) {
  /** A check-in that gives no accuracy. */
  public CheckInRow(
      String user,
      Instant time,
      double lat,
      double lon,
      @Nullable String place,
      @Nullable String note) {
    this(user, time, lat, lon, place, note, null);
  }
}
