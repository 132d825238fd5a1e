package io.freshspot.city;

import java.util.BitSet;

/**
 * Counts, for each road, the users who stand within a distance of one of its ends.
 *
 * <p>Arrivals and departures are netted by junction. A junction's change is then added to the roads
 * around it, whole ranges of a {@link RoadTree} at a time, so its cost follows the circle's rim and
 * not its area. Memory grows with the map alone.
 */
final class NearbyRoads {
  private final RoadMap map;
  private final Proximity proximity;
  private final RoadTree tree;
  private final int[] pending;
  private final BitSet changed = new BitSet();

  /** By place in the tree: how much higher the count is than at the place before. */
  private final int[] rises;

  NearbyRoads(RoadMap map, double meters) {
    this.map = map;
    proximity = new Proximity(map, meters);
    tree = new RoadTree(map, proximity);
    pending = new int[map.junctionCount()];
    rises = new int[map.roadCount() + 1];
  }

  /** Whether a road is near a junction. */
  boolean contains(int junction, int road) {
    return proximity.isNear(junction, map.from(road), map.to(road));
  }

  /** How many of the first so many junctions of a list a road is near. */
  int countNear(int[] junctions, int size, int road) {
    return proximity.countNear(junctions, size, map.from(road), map.to(road));
  }

  /** Whether some road with this end is near only one of two junctions. */
  boolean differsAt(int end, int junction, int otherJunction) {
    for (int link = map.firstLink(end); link < map.firstLink(end + 1); link++) {
      int otherEnd = map.linkEnd(link);
      if (proximity.isNear(junction, end, otherEnd)
          != proximity.isNear(otherJunction, end, otherEnd)) {
        return true;
      }
    }
    return false;
  }

  /** Counts a user at a junction in (+1) or out (−1), as of the next {@link #settle}. */
  void count(int junction, int sign) {
    pending[junction] += sign;
    changed.set(junction, pending[junction] != 0);
  }

  /** Applies the changes for about so many steps, and tells whether none is left. */
  boolean settle(long steps) {
    long spent = 0;
    for (int j = changed.nextSetBit(0); j >= 0; j = changed.nextSetBit(j + 1)) {
      if (spent > steps) {
        return false;
      }
      spent += tree.addAround(j, pending[j], rises);
      pending[j] = 0;
      changed.clear(j);
    }
    return true;
  }

  /** The settled counts, by road. */
  int[] counts() {
    int[] byRoad = new int[map.roadCount()];
    int count = 0;
    for (int place = 0; place < tree.size(); place++) {
      count += rises[place];
      byRoad[tree.road(place)] = count;
    }
    return byRoad;
  }
}
