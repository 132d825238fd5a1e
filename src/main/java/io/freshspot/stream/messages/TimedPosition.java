package io.freshspot.stream.messages;

import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.BinaryWriter;
import java.util.Comparator;

/** Where a user was, and when. */
public record TimedPosition(long time, double lat, double lon) {
  private static final Comparator<TimedPosition> ORDER =
      Comparator.comparingLong(TimedPosition::time)
          .thenComparingDouble(TimedPosition::lat)
          .thenComparingDouble(TimedPosition::lon);

  /** The later one wins; on a tie the larger latitude, then longitude. */
  public boolean supersedes(TimedPosition other) {
    return ORDER.compare(this, other) > 0;
  }

  public static void write(BinaryWriter out, TimedPosition position) {
    out.number(position.time).real(position.lat).real(position.lon);
  }

  public static TimedPosition read(BinaryReader in) {
    return new TimedPosition(in.number(), in.real(), in.real());
  }
}
