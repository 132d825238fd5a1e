package io.freshspot.city;

import it.unimi.dsi.fastutil.ints.Int2IntLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * For each road, how many users want it and how many of those know it.
 *
 * <p>The users who know a road are those within {@code socialHops} of somebody at one of its ends.
 * A change marks the junctions where that may differ, and their roads are counted afresh. So a move
 * costs two junctions however popular the user's friends are, and the counts cannot drift.
 *
 * <p>Where users want the roads nearby, a move also changes which of her friends' roads she wants.
 * Only the junctions where it does are marked.
 */
final class RoadCounts {
  private final RoadMap map;
  private final Sharing sharing;
  private final Users users;
  private final IntLists residents;
  private final Audience audience;
  private final Prefetcher prefetcher;
  private final Int2ObjectMap<WantedRoads> interests;
  private final BitSet picky = new BitSet();
  private final BitSet stale = new BitSet();

  /** Present users with interests who want each road. */
  private final int[] wanting;

  /** Users who want each road and know it. */
  private final int[] knowing;

  /** Those of {@link #knowing} for whom sensing it themselves is the best source. */
  private final int[] sensing;

  /** Null where users without interests want every road. */
  private final @Nullable NearbyRoads nearby;

  /** Users who want the roads nearby and have moved, each with where the counts have her. */
  private final Int2IntLinkedOpenHashMap movedFrom = new Int2IntLinkedOpenHashMap();

  /** By road, as of the last {@link #values}. */
  private int @Nullable [] wantingNearby;

  /** Room for the junctions of an audience's members. */
  private int[] standing = new int[0];

  private int wantingAll;
  private int present;

  RoadCounts(
      RoadMap map,
      Sharing sharing,
      Users users,
      IntLists residents,
      Audience audience,
      Int2ObjectMap<WantedRoads> interests) {
    this.map = map;
    this.sharing = sharing;
    this.users = users;
    this.residents = residents;
    this.audience = audience;
    this.interests = interests;
    prefetcher = new Prefetcher(users.friends());
    wanting = new int[map.roadCount()];
    knowing = new int[map.roadCount()];
    sensing = new int[map.roadCount()];
    nearby = sharing.nearbyMeters() > 0 ? new NearbyRoads(map, sharing.nearbyMeters()) : null;
    stale.set(0, map.junctionCount());
  }

  int present() {
    return present;
  }

  /** Counts a user at a junction in (+1) or out (−1) of those who want her roads. */
  void countWants(int user, int junction, int sign) {
    present += sign;
    WantedRoads wanted = interests.get(user);
    picky.set(user, wanted != null && sign > 0);
    if (wanted != null) {
      wanted.forEach(road -> wanting[road] += sign);
    } else if (nearby != null) {
      nearby.count(junction, sign);
    } else {
      wantingAll += sign;
    }
  }

  /** Follows a present user from one junction to another. */
  void moveWants(int user, int from, int to) {
    if (nearby != null && !picky.get(user)) {
      nearby.count(from, -1);
      nearby.count(to, 1);
      movedFrom.putIfAbsent(user, from);
    }
  }

  /** Whether a road counts for a user without interests who stands at a junction. */
  boolean isWantedFrom(int junction, int road) {
    return nearby == null || (junction != RoadMap.NONE && nearby.contains(junction, road));
  }

  void markStale(int junction) {
    stale.set(junction);
  }

  boolean allStale() {
    return stale.nextClearBit(0) == map.junctionCount();
  }

  /** Recounts stale junctions for about so many steps, and tells whether none is left. */
  boolean recount(long steps) {
    long start = audience.steps();
    if (nearby != null && !(nearby.settle(steps) && markHeardByMovers(nearby, steps))) {
      return false;
    }
    int fetchedUpTo = 0;
    for (int j = stale.nextSetBit(0); j >= 0; j = stale.nextSetBit(j + 1)) {
      if (audience.steps() - start > steps) {
        return false;
      }
      if (j >= fetchedUpTo) {
        fetchedUpTo = prefetchFrom(j);
      }
      stale.clear(j);
      recountAt(j);
    }
    return true;
  }

  /** Marks the junctions with a road that a mover hears of, and has begun or ceased to want. */
  private boolean markHeardByMovers(NearbyRoads roads, long steps) {
    long start = audience.steps();
    while (!movedFrom.isEmpty()) {
      if (audience.steps() - start > steps) {
        return false;
      }
      int user = movedFrom.firstIntKey();
      int from = movedFrom.removeFirstInt();
      int to = users.junction(user);
      audience.add(user);
      audience.spread(from == to ? 0 : sharing.socialHops());
      for (int i = 1; i < audience.size(); i++) {
        int junction = users.junction(audience.member(i));
        if (!stale.get(junction) && roads.differsAt(junction, from, to)) {
          stale.set(junction);
        }
      }
      audience.truncate(0);
    }
    return true;
  }

  /** Fetches what the next stale junctions will read, and returns the first one left out. */
  private int prefetchFrom(int junction) {
    int j = junction;
    for (; j >= 0 && !prefetcher.isFull(); j = stale.nextSetBit(j + 1)) {
      prefetcher.add(residents.raw(j));
      for (int link = map.firstLink(j); link < map.firstLink(j + 1); link++) {
        int end = map.linkEnd(link);
        if (end < j || !stale.get(end)) {
          prefetcher.add(residents.raw(end));
        }
      }
    }
    prefetcher.fetch();
    return j < 0 ? map.junctionCount() : j;
  }

  private void recountAt(int junction) {
    int[] here = residents.raw(junction);
    int shared = 0;
    for (int link = map.firstLink(junction); link < map.firstLink(junction + 1); link++) {
      int end = map.linkEnd(link);
      if (stale.get(end)) {
        continue; // The road is counted when that end's turn comes.
      }
      int[] there = residents.raw(end);
      if (sharing.socialHops() == 1) {
        // This junction's part of the audience is gathered once for all of its roads.
        if (shared == 0) {
          audience.addAll(here);
          audience.addFriendsOf(here);
          shared = audience.size();
        }
        audience.addAll(there);
        audience.addFriendsOf(there);
      } else {
        audience.addAll(here);
        audience.addAll(there);
        audience.spread(sharing.socialHops());
      }
      int road = map.linkRoad(link);
      knowing[road] = nearby == null ? membersWanting(road) : membersWanting(road, nearby);
      audience.truncate(shared);
    }
    audience.truncate(0);
    if (sharing.own() != sharing.friend()) {
      recountSensingAt(junction);
    }
  }

  private int membersWanting(int road) {
    int count = audience.size();
    if (wantingAll < present) {
      for (int i = 0; i < audience.size(); i++) {
        count -= wants(audience.member(i), road) ? 0 : 1;
      }
    }
    return count;
  }

  private int membersWanting(int road, NearbyRoads roads) {
    if (standing.length < audience.size()) {
      standing = new int[2 * audience.size()];
    }
    boolean anyPicky = !picky.isEmpty();
    int size = 0;
    int count = 0;
    for (int i = 0; i < audience.size(); i++) {
      int user = audience.member(i);
      if (anyPicky && picky.get(user)) {
        count += wants(user, road) ? 1 : 0;
      } else {
        standing[size++] = users.junction(user);
      }
    }
    return count + roads.countNear(standing, size, road);
  }

  private boolean wants(int user, int road) {
    return picky.get(user)
        ? wanting[road] > 0 && interests.get(user).contains(road)
        : nearby == null || nearby.contains(users.junction(user), road);
  }

  private void recountSensingAt(int junction) {
    for (int link = map.firstLink(junction); link < map.firstLink(junction + 1); link++) {
      int end = map.linkEnd(link);
      if (!stale.get(end)) {
        int road = map.linkRoad(link);
        sensing[road] = sensingAt(junction, road) + (end == junction ? 0 : sensingAt(end, road));
      }
    }
  }

  private int sensingAt(int junction, int road) {
    int[] here = residents.raw(junction);
    int count = 0;
    for (int i = 1; i <= here[0]; i++) {
      if (wants(here[i], road) && (sharing.own() > sharing.friend() || !hearsOf(here[i], road))) {
        count++;
      }
    }
    return count;
  }

  private boolean hearsOf(int user, int road) {
    audience.add(user);
    audience.spread(sharing.socialHops());
    boolean heard = false;
    for (int i = 1; i < audience.size() && !heard; i++) {
      int junction = users.junction(audience.member(i));
      heard = junction == map.from(road) || junction == map.to(road);
    }
    audience.truncate(0);
    return heard;
  }

  /** The values that the counts amount to. No junction may be stale. */
  RoadValues values() {
    wantingNearby = nearby == null ? null : nearby.counts();
    double[] worth = new double[map.roadCount()];
    double known = 0;
    for (int road = 0; road < worth.length; road++) {
      int hearing = knowing[road] - sensing[road];
      worth[road] = worth(road, 0);
      known += map.weight(road) * (hearing * sharing.friend() + sensing[road] * sharing.own());
    }
    return new RoadValues(map, present, present == 0 ? 0 : known / present, worth);
  }

  /** The same once every user also has each road at the broadcast weight times its freshness. */
  RoadValues withMemory(RoadValues plain, double[] freshness) {
    double[] worth = new double[map.roadCount()];
    double remembered = 0;
    for (int road = 0; road < worth.length; road++) {
      worth[road] = freshness[road] == 0 ? plain.worth(road) : worth(road, freshness[road]);
      remembered += plain.worth(road) - worth[road];
    }
    return plain.withMemory(worth, freshness, present == 0 ? 0 : remembered / present);
  }

  /** What all users together lack of a broadcast of the road. */
  private double worth(int road, double freshness) {
    double unremembered = sharing.broadcast() * (1 - freshness);
    double ownLack = Math.max(0, Math.min(unremembered, sharing.broadcast() - sharing.own()));
    double friendLack = Math.max(0, Math.min(unremembered, sharing.broadcast() - sharing.friend()));
    int hearing = knowing[road] - sensing[road];
    int missing = wantingAll + wanting[road] - knowing[road];
    missing += wantingNearby == null ? 0 : wantingNearby[road];
    return map.weight(road)
        * (missing * unremembered + hearing * friendLack + sensing[road] * ownLack);
  }
}
