package io.freshspot.city;

import io.freshspot.city.map.MapDiff;
import io.freshspot.city.map.WantedRoads;
import io.freshspot.city.social.StepCounter;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * For each road, how many present users with interests want it. A change is only noted, and {@link
 * #settle} does the work, so a user who leaves and comes back in between costs nothing.
 */
final class InterestCounts {
  /** With more new roads, going through each user's roads is quicker than asking her about each. */
  private static final int MOST_NEW_ROADS = 256;

  private static final int STEPS_PER_NAME = 64;

  private final StepCounter steps;

  /** The interests of the present users, and those that {@link #wanting} holds. */
  private final Int2ObjectMap<WantedRoads> current = new Int2ObjectOpenHashMap<>();

  private final Int2ObjectMap<WantedRoads> counted = new Int2ObjectOpenHashMap<>();
  private final BitSet picky = new BitSet();
  private final BitSet changed = new BitSet();
  private final BitSet inside = new BitSet();
  private final IntArrayList insideList = new IntArrayList();
  private RoadMap map;
  private int[] wanting;

  /** New roads, about which these counted users have yet to be asked. */
  private int[] newRoads = new int[0];

  private final IntArrayList unasked = new IntArrayList();

  InterestCounts(RoadMap map, StepCounter steps) {
    this.map = map;
    this.steps = steps;
    wanting = new int[map.roadCount()];
  }

  /** Sets a present user's interests. Null stands for none, or for an absent user. */
  void set(int user, @Nullable WantedRoads wanted) {
    if (wanted != null) {
      current.put(user, wanted);
    } else if (picky.get(user)) {
      current.remove(user);
    } else {
      return;
    }
    picky.set(user, wanted != null);
    changed.set(user);
  }

  boolean isEmpty() {
    return current.isEmpty();
  }

  boolean hasInterests(int user) {
    return picky.get(user);
  }

  /** Whether a present user with interests wants a road. */
  boolean wants(int user, WantedRoads.Query road) {
    WantedRoads wanted = current.get(user);
    steps.add(wanted.cost());
    return wanted.contains(road);
  }

  /** The settled count. */
  int wanting(int road) {
    return wanting[road];
  }

  void changeMap(MapDiff diff) {
    map = diff.after();
    wanting = diff.byRoad(wanting);
    newRoads = diff.keptAndNewRoads(newRoads);
    unasked.clear();
    if (newRoads.length > MOST_NEW_ROADS) {
      newRoads = new int[0];
      Arrays.fill(wanting, 0);
      counted.clear();
      changed.or(picky);
    } else if (newRoads.length > 0) {
      IntStream.of(newRoads).forEach(road -> wanting[road] = 0);
      unasked.addAll(counted.keySet());
    }
  }

  /** Applies the changes until the steps are spent, and tells whether none is left. */
  boolean settle() {
    if (!countNewRoads()) {
      return false;
    }
    for (int user = changed.nextSetBit(0); user >= 0; user = changed.nextSetBit(user)) {
      if (steps.isSpent()) {
        return false;
      }
      WantedRoads old = counted.get(user);
      WantedRoads wanted = current.get(user);
      if (old != null && (wanted == null || !old.interests().equals(wanted.interests()))) {
        count(counted.remove(user), -1);
        continue;
      }
      if (old == null && wanted != null) {
        count(wanted, 1);
        counted.put(user, wanted);
      }
      changed.clear(user);
    }
    return true;
  }

  private boolean countNewRoads() {
    List<WantedRoads.Query> queries =
        IntStream.of(newRoads).mapToObj(road -> new WantedRoads.Query(map, road)).toList();
    while (!unasked.isEmpty()) {
      if (steps.isSpent()) {
        return false;
      }
      WantedRoads wanted = counted.get(unasked.popInt());
      for (int i = 0; i < newRoads.length; i++) {
        wanting[newRoads[i]] += wanted.contains(queries.get(i)) ? 1 : 0;
      }
      steps.add((long) newRoads.length * wanted.cost());
    }
    newRoads = new int[0];
    return true;
  }

  /** Adds an amount once to each of a user's roads. */
  private void count(WantedRoads wanted, int amount) {
    if (!wanted.interests().circles().isEmpty()) {
      steps.add(map.tree().within(wanted.circles(), insideList::add));
    }
    insideList.forEach((int junction) -> inside.set(junction));
    // In the order of their numbers, the junctions' links are read in sequence.
    for (int j = inside.nextSetBit(0); j >= 0; j = inside.nextSetBit(j + 1)) {
      for (int link = map.firstLink(j); link < map.firstLink(j + 1); link++) {
        if (map.linkEnd(link) >= j || !inside.get(map.linkEnd(link))) {
          wanting[map.linkRoad(link)] += amount;
        }
      }
    }
    wanted
        .namedOn(map)
        .filter(road -> !inside.get(map.from(road)) && !inside.get(map.to(road)))
        .forEach(road -> wanting[road] += amount);
    steps.add(4L * insideList.size() + inside.length() / 64);
    steps.add(STEPS_PER_NAME * (1L + wanted.interests().roads().size()));
    inside.clear();
    insideList.clear();
  }
}
