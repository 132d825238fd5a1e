package io.freshspot.stream.regions;

import io.freshspot.select.Hotspot;
import io.freshspot.select.Selection;
import io.freshspot.stream.messages.RoadEncoding;
import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.BinaryWriter;
import io.freshspot.stream.store.StoredFormat;
import io.freshspot.wire.avro.ChosenHotspot;
import io.freshspot.wire.avro.Waypoint;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A selection as it was published, with the moment that it is for. The next round starts from it.
 */
record PublishedSelection(long time, Selection selection) {
  /** Whether subscribers would learn nothing from the other selection. */
  boolean tellsTheSameAs(Selection other) {
    return selection.users() == other.users()
        && selection.baseline() == other.baseline()
        && selection.welfare() == other.welfare()
        && selection.hotspots().equals(other.hotspots());
  }

  /** The hotspots' ids, in their order. */
  Set<String> users() {
    return selection.hotspots().stream()
        .map(Hotspot::user)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** The record for the hotspots topic, given who the hotspots were before. */
  io.freshspot.wire.avro.Selection toRecord(String region, long sequence, Set<String> before) {
    Set<String> after = users();
    return new io.freshspot.wire.avro.Selection(
        region,
        sequence,
        Instant.ofEpochMilli(time),
        selection.users(),
        selection.baseline(),
        selection.welfare(),
        selection.upperBound(),
        selection.hotspots().stream().map(PublishedSelection::toRecord).toList(),
        after.stream().filter(user -> !before.contains(user)).toList(),
        before.stream().filter(user -> !after.contains(user)).toList());
  }

  private static ChosenHotspot toRecord(Hotspot hotspot) {
    return new ChosenHotspot(
        hotspot.user(),
        hotspot.gain(),
        hotspot.path().stream().map(j -> new Waypoint(j.id(), j.lat(), j.lon())).toList(),
        1.0,
        null,
        List.of());
  }

  BinaryWriter write() {
    return BinaryWriter.value(StoredFormat.PUBLISHED_SELECTION)
        .number(time)
        .count(selection.users())
        .real(selection.baseline())
        .real(selection.welfare())
        .real(selection.upperBound())
        .list(
            selection.hotspots(),
            (out, h) ->
                out.text(h.user()).real(h.gain()).list(h.path(), RoadEncoding::writeJunction));
  }

  static PublishedSelection read(BinaryReader in) {
    return new PublishedSelection(
        in.number(),
        new Selection(
            in.count(),
            in.real(),
            in.real(),
            in.real(),
            in.list(i -> new Hotspot(i.text(), i.real(), i.list(RoadEncoding::readJunction)))));
  }
}
