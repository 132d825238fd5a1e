package io.freshspot.city;

import static io.freshspot.city.RoadMap.NONE;

import io.freshspot.city.map.MapDiff;
import io.freshspot.city.social.Audience;
import io.freshspot.city.social.StepCounter;
import it.unimi.dsi.fastutil.ints.Int2IntLinkedOpenHashMap;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The junctions whose roads must be counted again. Changes of friends, presence and interests are
 * noted by user, and {@link #resolve} follows the friendships from there.
 */
final class StaleJunctions {
  private static final int STEPS_PER_COMPARISON = 32;

  private enum Phase {
    IDLE,
    ADDING_FRIENDS,
    SPREADING,
    SPREADING_FROM_MOVER,
    COMPARING
  }

  private final Users users;
  private final Audience audience;
  private final StepCounter steps;
  private final int hops;

  /** Users whose friendships changed. */
  private final BitSet rewired = new BitSet();

  /** Users who came, went or changed their interests. */
  private final BitSet recast = new BitSet();

  /** Users who want the roads nearby and have moved, each with where the counts have her. */
  private Int2IntLinkedOpenHashMap movedFrom = new Int2IntLinkedOpenHashMap();

  private BitSet stale = new BitSet();
  private int junctionCount;
  private Phase phase = Phase.IDLE;
  private int next;

  /** All junctions start out stale. */
  StaleJunctions(int junctionCount, int hops, Users users, Audience audience, StepCounter steps) {
    this.junctionCount = junctionCount;
    this.hops = hops;
    this.users = users;
    this.audience = audience;
    this.steps = steps;
    stale.set(0, junctionCount);
  }

  void mark(int junction) {
    stale.set(junction);
  }

  void clear(int junction) {
    stale.clear(junction);
  }

  boolean contains(int junction) {
    return stale.get(junction);
  }

  /** The first from this junction on, or -1. */
  int next(int junction) {
    return stale.nextSetBit(junction);
  }

  void noteFriendsChanged(int user) {
    rewired.set(user);
  }

  void noteWantsChanged(int user) {
    recast.set(user);
  }

  void noteMove(int user, int from) {
    movedFrom.putIfAbsent(user, from);
  }

  void changeMap(MapDiff diff) {
    if (!diff.keepsJunctions()) {
      junctionCount = diff.after().junctionCount();
      stale = diff.keptJunctions(stale);
      Int2IntLinkedOpenHashMap old = movedFrom;
      movedFrom = new Int2IntLinkedOpenHashMap();
      for (int user : old.keySet().toIntArray()) {
        int from = diff.junction(old.get(user));
        if (from == NONE) {
          recast.set(user);
        } else {
          movedFrom.put(user, from);
        }
      }
    }
    for (int road : diff.newRoads()) {
      stale.set(diff.after().from(road));
    }
  }

  /** Forgets a search that stopped part-way, and tells whether there was one. */
  boolean abandon() {
    if (phase == Phase.IDLE) {
      return false;
    }
    phase = Phase.IDLE;
    return true;
  }

  /** Marks junctions until the steps are spent, and tells whether all are marked. */
  boolean resolve(@Nullable NearbyRoads nearby) {
    // Searching from so many movers would cost more than counting what it leaves unmarked.
    if (phase == Phase.IDLE && hops > 0 && movedFrom.size() > 1024 + users.limit() / 16) {
      stale.set(0, junctionCount);
    }
    if (phase == Phase.IDLE && (hops == 0 || stale.nextClearBit(0) == junctionCount)) {
      rewired.clear();
      recast.clear();
      movedFrom.clear();
    }
    return markAroundChanges() && (nearby == null || markHeardByMovers(nearby));
  }

  /**
   * Marks the junctions whose audience may differ. A path that was made or broken runs unchanged
   * from such a junction to the first change on it, so searching today's friendships is enough.
   */
  private boolean markAroundChanges() {
    if (rewired.isEmpty() && recast.isEmpty()) {
      return true;
    }
    if (phase == Phase.IDLE) {
      if (steps.isSpent()) {
        return false;
      }
      rewired.stream().forEach(audience::add);
      next = recast.nextSetBit(0);
      phase = Phase.ADDING_FRIENDS;
    }
    if (phase == Phase.ADDING_FRIENDS) {
      for (; next >= 0; next = recast.nextSetBit(next + 1)) {
        if (steps.shouldStopPartWay()) {
          return false;
        }
        audience.addAll(users.friends().raw(next));
      }
      audience.beginSpread(hops - 1);
      phase = Phase.SPREADING;
    }
    if (!audience.spread()) {
      return false;
    }
    for (int i = 0; i < audience.size(); i++) {
      stale.set(users.junction(audience.member(i)));
    }
    steps.add(audience.size());
    audience.truncate(0);
    rewired.clear();
    recast.clear();
    phase = Phase.IDLE;
    return true;
  }

  /** Marks the junctions with a road that a mover hears of, and has begun or ceased to want. */
  private boolean markHeardByMovers(NearbyRoads nearby) {
    while (!movedFrom.isEmpty()) {
      int user = movedFrom.firstIntKey();
      int from = movedFrom.get(user);
      int to = users.junction(user);
      if (phase == Phase.IDLE) {
        if (steps.isSpent()) {
          return false;
        }
        audience.add(user);
        audience.beginSpread(from == to ? 0 : hops);
        phase = Phase.SPREADING_FROM_MOVER;
      }
      if (phase == Phase.SPREADING_FROM_MOVER) {
        if (!audience.spread()) {
          return false;
        }
        next = 1;
        phase = Phase.COMPARING;
      }
      for (; next < audience.size(); next++) {
        if (steps.shouldStopPartWay()) {
          return false;
        }
        int junction = users.junction(audience.member(next));
        if (!stale.get(junction) && nearby.differsAt(junction, from, to)) {
          stale.set(junction);
        }
        steps.add(STEPS_PER_COMPARISON);
      }
      audience.truncate(0);
      movedFrom.removeFirstInt();
      phase = Phase.IDLE;
    }
    return true;
  }
}
