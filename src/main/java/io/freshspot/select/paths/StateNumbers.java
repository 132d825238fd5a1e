package io.freshspot.select.paths;

import io.freshspot.city.RoadMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;

/**
 * The numbers of {@link WalkStates} by their keys. In a large area few keys share their high half,
 * so the first with each is kept in an array, where neighbours lie together.
 */
final class StateNumbers {
  private final int sites;

  /** By high half: the key's low half and then one more than its number, or 0. */
  private final long[] first;

  private final Long2IntOpenHashMap others = new Long2IntOpenHashMap();

  /** For keys whose high halves lie from minus the sites to the arcs. */
  StateNumbers(int sites, int arcs) {
    this.sites = sites;
    first = new long[sites + arcs + 1];
    others.defaultReturnValue(RoadMap.NONE);
  }

  /** The key's number, or {@link RoadMap#NONE}. */
  int get(long key) {
    long entry = first[sites + (int) (key >> 32)];
    return entry == 0 || (int) (entry >> 32) == (int) key ? (int) entry - 1 : others.get(key);
  }

  /** Numbers a key unless it has a number, and tells whether it did. */
  boolean add(long key, int number) {
    int high = sites + (int) (key >> 32);
    if (first[high] == 0) {
      first[high] = (key << 32) | (number + 1);
      return true;
    }
    return (int) (first[high] >> 32) != (int) key
        && others.putIfAbsent(key, number) == RoadMap.NONE;
  }
}
