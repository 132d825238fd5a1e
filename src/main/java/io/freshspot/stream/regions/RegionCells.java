package io.freshspot.stream.regions;

import io.freshspot.city.CellGrid;
import io.freshspot.city.RoadMap;
import io.freshspot.stream.index.IndexChanges;
import io.freshspot.stream.messages.TimedPosition;
import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.BinaryStore;
import io.freshspot.stream.store.StoredFormat;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.time.Duration;
import java.util.OptionalLong;

/**
 * The cells of a region without a map, in memory and in the store, with when each last saw a
 * check-in.
 */
final class RegionCells {
  /**
   * A cell's time is stored again only once it is this old, which saves a write for each check-in.
   */
  static final Duration RESTAMP_AFTER = Duration.ofDays(1);

  private static final long UNSTAMPED = 0;

  private final RegionStore store;
  private final CellGrid grid;
  private final Long2LongOpenHashMap stampedAt = new Long2LongOpenHashMap();

  private final IndexChanges changes;

  RegionCells(RegionStore store, int resolution, IndexChanges changes) {
    this.changes = changes;
    this.store = store;
    grid = new CellGrid(resolution);
  }

  int snap(RoadMap map, double lat, double lon) {
    return grid.snap(map, lat, lon);
  }

  /** When a stored cell last saw a check-in, by the wall clock. Version 1 did not keep that. */
  static OptionalLong stamp(BinaryStore.Entry entry) {
    BinaryReader in = entry.value(StoredFormat.CELL);
    return in.version() < 2 ? OptionalLong.empty() : OptionalLong.of(in.number());
  }

  void load(BinaryStore.Entry entry) {
    long cell = entry.key().number();
    changes.add(index -> index.setCell(cell, true));
    stampedAt.put(cell, stamp(entry).orElse(UNSTAMPED));
  }

  /**
   * Notes a position, whose cell may be new.
   *
   * @param isNew false for one that is read from the store, which must not keep its cell young
   */
  void add(TimedPosition position, boolean isNew, long now) {
    long cell = grid.cellAt(position.lat(), position.lon());
    boolean grew = !stampedAt.containsKey(cell);
    if (grew) {
      changes.add(index -> index.setCell(cell, true));
    }
    if (grew || (isNew && now - stampedAt.get(cell) > RESTAMP_AFTER.toMillis())) {
      stampedAt.put(cell, now);
      store.putCell(cell, now);
    }
  }

  void remove(long cell) {
    stampedAt.remove(cell);
    changes.add(index -> index.setCell(cell, false));
  }
}
