package io.freshspot.city;

import io.freshspot.city.map.CircleSet;
import io.freshspot.city.map.MapDiff;
import io.freshspot.city.map.Proximity;
import io.freshspot.city.map.RoadTree;
import io.freshspot.city.social.StepCounter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * Counts, for each road, the users who stand within a distance of one of its ends.
 *
 * <p>Arrivals and departures are netted by junction. A junction's change is then added to the roads
 * around it, whole ranges of a {@link RoadTree} at a time, so its cost follows the circle's rim and
 * not its area. Memory grows with the map alone.
 */
final class NearbyRoads {
  private static final int STEPS_PER_TEST = 3;

  /** With more new roads, adding every junction's users again is quicker than a search for each. */
  private static final int MOST_NEW_ROADS = 1024;

  private final double meters;
  private final StepCounter steps;
  private RoadMap map;
  private Proximity proximity;

  /** None until they are needed. The second, if any, holds {@link #laterRoads}. */
  private final List<RoadTree> trees = new ArrayList<>();

  /** The roads that opened after the first tree was built. */
  private int[] laterRoads = new int[0];

  /** By junction: the users who have been added to the roads around it, and those yet to be. */
  private int[] settled;

  private int[] pending;
  private BitSet changed = new BitSet();

  /** By road, without what the trees have gathered since. */
  private int[] counts;

  /** New roads whose counts lack the settled users. */
  private IntArrayList uncounted = new IntArrayList();

  NearbyRoads(RoadMap map, double meters, StepCounter steps) {
    this.map = map;
    this.meters = meters;
    this.steps = steps;
    proximity = new Proximity(map, meters);
    settled = new int[map.junctionCount()];
    pending = new int[map.junctionCount()];
    counts = new int[map.roadCount()];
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

  /** Keeps the counts of the roads that stay. Nobody may be left at a junction that goes. */
  void changeMap(MapDiff diff) {
    for (int junction : diff.goneJunctions()) {
      if (changed.get(junction)) {
        completeTrees(() -> false);
        settleAt(junction);
      }
    }
    counts = diff.byRoad(counts());
    map = diff.after();
    proximity = proximity.patched(diff);
    settled = diff.byJunction(settled);
    pending = diff.byJunction(pending);
    changed = diff.keptJunctions(changed);
    uncounted = IntArrayList.wrap(diff.keptAndNewRoads(uncounted.toIntArray()));
    laterRoads = diff.keptAndNewRoads(laterRoads);
    if (trees.isEmpty()
        || !trees.get(0).isComplete()
        || laterRoads.length > 16 + map.roadCount() / 32) {
      trees.clear();
    } else {
      trees.subList(1, trees.size()).clear();
      trees.get(0).renumber(diff, proximity);
      if (laterRoads.length > 0) {
        trees.add(new RoadTree(map, proximity, IntStream.of(laterRoads)));
      }
    }
    if (uncounted.size() > MOST_NEW_ROADS) {
      unsettleAll();
    }
  }

  private void unsettleAll() {
    for (int junction = 0; junction < settled.length; junction++) {
      count(junction, settled[junction]);
    }
    Arrays.fill(settled, 0);
    Arrays.fill(counts, 0);
    uncounted.clear();
  }

  /** Applies the changes until the steps are spent, and tells whether none is left. */
  boolean settle() {
    while (!uncounted.isEmpty()) {
      if (steps.isSpent()) {
        return false;
      }
      countSettledNear(uncounted.popInt());
    }
    for (int j = changed.nextSetBit(0); j >= 0; j = changed.nextSetBit(j + 1)) {
      if (steps.isSpent() || !completeTrees(steps::isSpent)) {
        return false;
      }
      settleAt(j);
    }
    return true;
  }

  private void countSettledNear(int road) {
    List<Interests.Circle> ends =
        IntStream.of(map.from(road), map.to(road))
            .mapToObj(map::junction)
            .map(end -> new Interests.Circle(end.lat(), end.lon(), meters))
            .toList();
    counts[road] = 0;
    steps.add(map.tree().within(new CircleSet(ends), j -> counts[road] += settled[j]));
  }

  /** Builds the trees until told to stop, and tells whether they are complete. */
  private boolean completeTrees(BooleanSupplier stop) {
    if (trees.isEmpty()) {
      trees.add(new RoadTree(map, proximity, IntStream.range(0, map.roadCount())));
      laterRoads = new int[0];
      steps.add(map.roadCount());
    }
    for (RoadTree tree : trees) {
      while (!tree.isComplete()) {
        if (stop.getAsBoolean()) {
          return false;
        }
        steps.add(tree.splitNext());
      }
    }
    return true;
  }

  private void settleAt(int junction) {
    for (RoadTree tree : trees) {
      steps.add((long) STEPS_PER_TEST * tree.addAround(junction, pending[junction]));
    }
    settled[junction] += pending[junction];
    pending[junction] = 0;
    changed.clear(junction);
  }

  /** The settled counts, by road, to read until the next change. */
  int[] counts() {
    trees.forEach(tree -> tree.drainInto(counts));
    return counts;
  }
}
