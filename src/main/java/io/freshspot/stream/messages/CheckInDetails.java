package io.freshspot.stream.messages;

import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.BinaryWriter;
import io.freshspot.wire.avro.CheckIn;
import org.jspecify.annotations.Nullable;

/** A check-in without its user: what a hotspot broadcasts. */
public record CheckInDetails(
    TimedPosition position, @Nullable String place, @Nullable String note) {
  public static CheckInDetails of(CheckIn checkIn) {
    return new CheckInDetails(
        new TimedPosition(checkIn.getTime().toEpochMilli(), checkIn.getLat(), checkIn.getLon()),
        checkIn.getPlace(),
        checkIn.getNote());
  }

  public static void write(BinaryWriter out, CheckInDetails details) {
    out.part(details.position, TimedPosition::write)
        .optional(details.place, BinaryWriter::text)
        .optional(details.note, BinaryWriter::text);
  }

  public static CheckInDetails read(BinaryReader in) {
    return new CheckInDetails(
        TimedPosition.read(in), in.optional(BinaryReader::text), in.optional(BinaryReader::text));
  }
}
