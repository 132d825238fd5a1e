package io.freshspot.stream;

import io.freshspot.city.RoadChange;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * One region's roads in the region stage's store.
 *
 * <p>Removing a region deletes the roads that were sent up to then. Roads and regions are two
 * topics and may be read in any order, so this goes by the records' timestamps, and a change that
 * lost to an earlier-sent one is kept in reserve in case a removal falls between the two.
 */
final class RoadStore {
  private static final int MOST_KEPT = 8;

  /** A change, with the timestamp of its record. */
  record Sent(RoadChange road, long sentAt) {
    boolean outlasts(Sent other) {
      return sentAt >= other.sentAt && !other.road.supersedes(road);
    }
  }

  private final Shelf records;
  private final String region;
  private final long removedAt;

  RoadStore(Shelf records, String region, long removedAt) {
    this.records = records;
    this.region = region;
    this.removedAt = removedAt;
  }

  /** Stores a change, and tells whether it changed the map. */
  boolean put(Sent change, long now) {
    Pack key = prefix().text(change.road.name().from()).text(change.road.name().to());
    List<Sent> kept = Objects.requireNonNullElseGet(records.get(key, this::read), ArrayList::new);
    if (change.sentAt <= removedAt || kept.stream().anyMatch(old -> old.outlasts(change))) {
      return false;
    }
    boolean wins = kept.isEmpty() || change.road.supersedes(kept.get(0).road);
    kept.removeIf(change::outlasts);
    kept.add(change);
    kept.sort(Comparator.comparingLong(Sent::sentAt));
    if (kept.size() > MOST_KEPT) {
      kept.remove(MOST_KEPT / 2);
    }
    records.put(
        key,
        Pack.value()
            .number(now)
            .list(kept, (out, sent) -> out.part(sent.road, Roads::write).number(sent.sentAt)));
    return wins;
  }

  /** Scans the entries. Each value begins with the wall-clock time at which it was stored. */
  Shelf.Scan scan() {
    return records.scan(prefix());
  }

  /** An entry's latest change, unless it went with the region's removal. */
  Optional<RoadChange> latest(Shelf.Entry entry) {
    return read(entry.value()).stream().findFirst().map(Sent::road);
  }

  void deleteIfGone(Shelf.Entry entry) {
    if (latest(entry).isEmpty()) {
      entry.delete();
    }
  }

  /** The winning change first. */
  private List<Sent> read(Unpack in) {
    in.number();
    List<Sent> kept = in.list(i -> new Sent(Roads.read(i), i.number()));
    kept.removeIf(sent -> sent.sentAt <= removedAt);
    return kept;
  }

  private Pack prefix() {
    return Pack.key().tag(RegionStore.ROAD).text(region);
  }
}
