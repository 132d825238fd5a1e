package io.freshspot.city;

import static io.freshspot.city.RoadMap.NONE;

import io.freshspot.city.map.MapDiff;
import io.freshspot.city.map.WantedRoads;
import io.freshspot.city.social.Audience;
import io.freshspot.city.social.IntLists;
import io.freshspot.city.social.Prefetcher;
import io.freshspot.city.social.StepCounter;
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
  private final Sharing sharing;
  private final IntLists residents;
  private final StepCounter steps;
  private final Prefetcher prefetcher;
  private final InterestCounts interests;
  private final StaleJunctions stale;
  private final RoadCounter counter;

  /** Null where users without interests want every road. */
  private final @Nullable NearbyRoads nearby;

  private RoadMap map;

  /** Users who want each road and know it. */
  private int[] knowing;

  /** Those of {@link #knowing} for whom sensing it themselves is the best source. */
  private int[] sensing;

  /** The link of the first stale junction at which counting stopped part-way, if it did. */
  private int pausedLink = NONE;

  /** By road, as of the last {@link #values}. */
  private int @Nullable [] wantingNearby;

  private int wantingAll;
  private int present;

  RoadCounts(
      RoadMap map,
      Sharing sharing,
      Users users,
      IntLists residents,
      Audience audience,
      StepCounter steps) {
    this.map = map;
    this.sharing = sharing;
    this.residents = residents;
    this.steps = steps;
    prefetcher = new Prefetcher(users.friends());
    interests = new InterestCounts(map, steps);
    stale = new StaleJunctions(map.junctionCount(), sharing.socialHops(), users, audience, steps);
    nearby =
        sharing.nearbyMeters() > 0 ? new NearbyRoads(map, sharing.nearbyMeters(), steps) : null;
    counter = new RoadCounter(map, sharing, users, residents, audience, interests, nearby, steps);
    knowing = new int[map.roadCount()];
    sensing = new int[map.roadCount()];
  }

  /**
   * Must be called before any change to the city, which undoes work that stopped part-way. Until
   * the counts are next up to date no more work stops part-way, so that changes cannot starve it.
   */
  void beforeChange() {
    if (stale.abandon() || pausedLink != NONE) {
      pausedLink = NONE;
      counter.reset();
      steps.setStopsPartWay(false);
    }
  }

  /** Counts a user at a junction in (+1) or out (−1) of those who want her roads. */
  void countWants(int user, @Nullable WantedRoads wanted, int junction, int sign) {
    present += sign;
    stale.noteWantsChanged(user);
    if (wanted != null) {
      interests.set(user, sign > 0 ? wanted : null);
    } else if (nearby != null) {
      nearby.count(junction, sign);
    } else {
      wantingAll += sign;
    }
  }

  /** Follows a present user from one junction to another. */
  void moveWants(int user, int from, int to) {
    if (nearby != null && !interests.hasInterests(user)) {
      nearby.count(from, -1);
      nearby.count(to, 1);
      stale.noteMove(user, from);
    }
  }

  void noteFriendsChanged(int user) {
    stale.noteFriendsChanged(user);
  }

  /** Keeps the counts of the roads that stay. Nobody may be left at a junction that goes. */
  void changeMap(MapDiff diff) {
    map = diff.after();
    knowing = diff.byRoad(knowing);
    sensing = diff.byRoad(sensing);
    counter.setMap(map);
    stale.changeMap(diff);
    interests.changeMap(diff);
    if (nearby != null) {
      nearby.changeMap(diff);
    }
  }

  /** Whether a road counts for a user without interests who stands at a junction. */
  boolean isWantedFrom(int junction, int road) {
    return nearby == null || (junction != RoadMap.NONE && nearby.contains(junction, road));
  }

  void markStale(int junction) {
    stale.mark(junction);
  }

  /** Recounts stale junctions for about so many steps, and tells whether none is left. */
  boolean recount(long allowance) {
    steps.allow(allowance);
    if (!(interests.settle() && (nearby == null || nearby.settle()) && stale.resolve(nearby))) {
      return false;
    }
    int fetchedUpTo = 0;
    for (int j = stale.next(0); j >= 0; j = stale.next(j + 1)) {
      if (steps.isSpent()) {
        return false;
      }
      if (j >= fetchedUpTo) {
        fetchedUpTo = prefetchFrom(j);
      }
      if (!recountAt(j)) {
        return false;
      }
    }
    steps.setStopsPartWay(true);
    return true;
  }

  /** Fetches what the next stale junctions will read, and returns the first one left out. */
  private int prefetchFrom(int junction) {
    int j = junction;
    for (; j >= 0 && !prefetcher.isFull(); j = stale.next(j + 1)) {
      prefetcher.add(residents.raw(j));
      for (int link = map.firstLink(j); link < map.firstLink(j + 1); link++) {
        int end = map.linkEnd(link);
        if (end < j || !stale.contains(end)) {
          prefetcher.add(residents.raw(end));
        }
      }
    }
    prefetcher.fetch();
    return j < 0 ? map.junctionCount() : j;
  }

  private boolean recountAt(int junction) {
    int link = pausedLink == NONE ? map.firstLink(junction) : pausedLink;
    for (; link < map.firstLink(junction + 1); link++) {
      int end = map.linkEnd(link);
      if (end != junction && stale.contains(end)) {
        continue; // The road is counted when that end's turn comes.
      }
      if (steps.shouldStopPartWay() || !counter.count(junction, link)) {
        pausedLink = link;
        return false;
      }
      knowing[map.linkRoad(link)] = counter.knowing();
      sensing[map.linkRoad(link)] = counter.sensing();
    }
    pausedLink = NONE;
    counter.reset();
    stale.clear(junction);
    return true;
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
    int missing = wantingAll + interests.wanting(road) - knowing[road];
    missing += wantingNearby == null ? 0 : wantingNearby[road];
    return map.weight(road)
        * (missing * unremembered + hearing * friendLack + sensing[road] * ownLack);
  }
}
