package io.freshspot.stream.messages;

import io.freshspot.city.Junction;
import io.freshspot.city.RoadChange;
import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.BinaryWriter;
import io.freshspot.wire.avro.Change;
import io.freshspot.wire.avro.Road;
import io.freshspot.wire.avro.RoadEnd;

/** Road changes and junctions as the topics and stores hold them. */
public final class RoadEncoding {
  private RoadEncoding() {}

  public static RoadChange of(Road road) {
    return new RoadChange(
        junction(road.getFrom()),
        junction(road.getTo()),
        road.getWeight(),
        road.getChange() == Change.REMOVED,
        road.getTime().toEpochMilli());
  }

  private static Junction junction(RoadEnd end) {
    return new Junction(end.getNode(), end.getLat(), end.getLon());
  }

  public static void write(BinaryWriter out, RoadChange road) {
    out.part(road.from(), RoadEncoding::writeJunction).part(road.to(), RoadEncoding::writeJunction);
    out.real(road.weight()).flag(road.removed()).number(road.time());
  }

  public static RoadChange read(BinaryReader in) {
    return new RoadChange(readJunction(in), readJunction(in), in.real(), in.flag(), in.number());
  }

  public static void writeJunction(BinaryWriter out, Junction junction) {
    out.text(junction.id()).real(junction.lat()).real(junction.lon());
  }

  public static Junction readJunction(BinaryReader in) {
    return new Junction(in.text(), in.real(), in.real());
  }
}
