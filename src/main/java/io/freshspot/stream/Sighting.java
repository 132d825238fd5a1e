package io.freshspot.stream;

import io.freshspot.wire.avro.Broadcast;
import io.freshspot.wire.avro.CheckIn;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A check-in without its user: what a hotspot broadcasts. */
record Sighting(Position position, @Nullable String place, @Nullable String note) {
  static Sighting of(CheckIn checkIn) {
    return new Sighting(
        new Position(checkIn.getTime().toEpochMilli(), checkIn.getLat(), checkIn.getLon()),
        checkIn.getPlace(),
        checkIn.getNote());
  }

  Broadcast toBroadcast(String region, String user) {
    Instant time = Instant.ofEpochMilli(position.time());
    return new Broadcast(region, user, time, position.lat(), position.lon(), place, note);
  }

  static void write(Pack out, Sighting sighting) {
    out.part(sighting.position, Position::write)
        .optional(sighting.place, Pack::text)
        .optional(sighting.note, Pack::text);
  }

  static Sighting read(Unpack in) {
    return new Sighting(Position.read(in), in.optional(Unpack::text), in.optional(Unpack::text));
  }
}
