package io.freshspot.stream.messages;

import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.BinaryWriter;
import io.freshspot.wire.avro.Decline;
import org.jspecify.annotations.Nullable;

/** A decline without its user. It names the ask that it means, or none for any. */
public record DeclineDetails(@Nullable String ask, long time) {
  public static DeclineDetails of(Decline decline) {
    return new DeclineDetails(decline.getAsk(), decline.getTime().toEpochMilli());
  }

  static void write(BinaryWriter out, DeclineDetails decline) {
    out.optional(decline.ask, BinaryWriter::text).number(decline.time);
  }

  static DeclineDetails read(BinaryReader in) {
    return new DeclineDetails(in.optional(BinaryReader::text), in.number());
  }
}
