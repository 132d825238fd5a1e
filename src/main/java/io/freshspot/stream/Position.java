package io.freshspot.stream;

import java.util.Comparator;

/** Where a user was, and when. */
record Position(long time, double lat, double lon) {
  private static final Comparator<Position> ORDER =
      Comparator.comparingLong(Position::time)
          .thenComparingDouble(Position::lat)
          .thenComparingDouble(Position::lon);

  /** The later one wins; on a tie the larger latitude, then longitude. */
  boolean supersedes(Position other) {
    return ORDER.compare(this, other) > 0;
  }

  static void write(Pack out, Position position) {
    out.number(position.time).real(position.lat).real(position.lon);
  }

  static Position read(Unpack in) {
    return new Position(in.number(), in.real(), in.real());
  }
}
