package io.freshspot.client;

import io.freshspot.wire.avro.CheckIn;
import io.freshspot.wire.avro.Friendship;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Keeps the events that it is given, and their times. */
final class RecordingSink implements EventSink {
  final List<Object> events = new ArrayList<>();
  final List<Instant> times = new ArrayList<>();

  @Override
  public void checkIn(CheckIn checkIn) {
    events.add(checkIn);
    times.add(checkIn.getTime());
  }

  @Override
  public void friendship(Friendship friendship) {
    events.add(friendship);
    times.add(friendship.getTime());
  }
}
