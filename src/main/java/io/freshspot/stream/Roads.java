package io.freshspot.stream;

import io.freshspot.city.Junction;
import io.freshspot.city.RoadChange;
import io.freshspot.wire.avro.Change;
import io.freshspot.wire.avro.Road;
import io.freshspot.wire.avro.RoadEnd;

/** Road changes and junctions as the topics and stores hold them. */
final class Roads {
  private Roads() {}

  static RoadChange of(Road road) {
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

  static void write(Pack out, RoadChange road) {
    out.part(road.from(), Roads::writeJunction).part(road.to(), Roads::writeJunction);
    out.real(road.weight()).flag(road.removed()).number(road.time());
  }

  static RoadChange read(Unpack in) {
    return new RoadChange(readJunction(in), readJunction(in), in.real(), in.flag(), in.number());
  }

  static void writeJunction(Pack out, Junction junction) {
    out.text(junction.id()).real(junction.lat()).real(junction.lon());
  }

  static Junction readJunction(Unpack in) {
    return new Junction(in.text(), in.real(), in.real());
  }
}
