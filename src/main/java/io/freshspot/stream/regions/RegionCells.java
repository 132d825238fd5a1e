package io.freshspot.stream.regions;

import io.freshspot.city.CellGrid;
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

  RegionCells(RegionStore store, int resolution) {
    this.store = store;
    grid = new CellGrid(resolution);
  }

  CellGrid grid() {
    return grid;
  }

  /** When a stored cell last saw a check-in, by the wall clock. Version 1 did not keep that. */
  static OptionalLong stamp(BinaryStore.Entry entry) {
    BinaryReader in = entry.value(StoredFormat.CELL);
    return in.version() < 2 ? OptionalLong.empty() : OptionalLong.of(in.number());
  }

  void load(BinaryStore.Entry entry) {
    long cell = entry.key().number();
    grid.add(cell);
    stampedAt.put(cell, stamp(entry).orElse(UNSTAMPED));
  }

  /**
   * Notes a position, and tells whether the map grew.
   *
   * @param isNew false for one that is read from the store, which must not keep its cell young
   */
  boolean add(TimedPosition position, boolean isNew, long now) {
    long cell = grid.cellAt(position.lat(), position.lon());
    boolean grew = grid.add(cell);
    if (grew || (isNew && now - stampedAt.get(cell) > RESTAMP_AFTER.toMillis())) {
      stampedAt.put(cell, now);
      store.putCell(cell, now);
    }
    return grew;
  }

  /** Tells whether the map shrank. */
  boolean remove(long cell) {
    stampedAt.remove(cell);
    return grid.remove(cell);
  }
}
