package io.freshspot.stream.backtest;

import io.freshspot.select.Hotspot;
import io.freshspot.stream.messages.TimedPosition;
import java.util.List;

/** A way of choosing whom to ask. */
public interface Policy {
  /** Takes a user's newest check-in. */
  default void checkIn(String user, TimedPosition position) {}

  /** Hears that a user has left the region. */
  default void left(String user) {}

  /** Whom to ask now, and for which paths. The city has caught up. */
  List<Hotspot> ask(long now);
}
