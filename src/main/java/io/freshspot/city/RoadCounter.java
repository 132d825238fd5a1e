package io.freshspot.city;

import static io.freshspot.city.RoadMap.NONE;

import io.freshspot.city.map.WantedRoads;
import io.freshspot.city.social.Audience;
import io.freshspot.city.social.Hearing;
import io.freshspot.city.social.IntLists;
import io.freshspot.city.social.StepCounter;
import org.jspecify.annotations.Nullable;

/**
 * Counts, for one road after another, the users who want it and know it. It can stop anywhere in a
 * road and go on from there, as long as the city does not change in between.
 */
final class RoadCounter {
  private static final int MEMBERS_PER_CHECK = 1024;
  private static final int STEPS_PER_ROAD = 16;

  private enum Phase {
    IDLE,
    FRIENDS_HERE,
    FRIENDS_THERE,
    SPREADING,
    WANTING,
    LABELLING,
    SENSING
  }

  private final Sharing sharing;
  private final Users users;
  private final IntLists residents;
  private final Audience audience;
  private final InterestCounts interests;
  private final @Nullable NearbyRoads nearby;
  private final StepCounter steps;
  private final Hearing hearing;

  /** Room for the junctions of some of the audience's members. */
  private final int[] standing = new int[MEMBERS_PER_CHECK];

  private RoadMap map;
  private Phase phase = Phase.IDLE;

  /** How far the phase has come. */
  private int next;

  /** How many of the audience's first members belong to the junction, and so to all its roads. */
  private int shared;

  private int road;
  private int[] here = new int[1];
  private int[] there = new int[1];
  private WantedRoads.@Nullable Query query;
  private int knowing;
  private int sensing;

  RoadCounter(
      RoadMap map,
      Sharing sharing,
      Users users,
      IntLists residents,
      Audience audience,
      InterestCounts interests,
      @Nullable NearbyRoads nearby,
      StepCounter steps) {
    this.map = map;
    this.sharing = sharing;
    this.users = users;
    this.residents = residents;
    this.audience = audience;
    this.interests = interests;
    this.nearby = nearby;
    this.steps = steps;
    hearing = new Hearing(users.friends(), user -> users.junction(user) != NONE, steps);
  }

  void setMap(RoadMap next) {
    map = next;
  }

  /** The users who want the road just counted and know it. */
  int knowing() {
    return knowing;
  }

  /** Those of them for whom sensing it themselves is the best source. */
  int sensing() {
    return sensing;
  }

  /** Must be called before the roads of another junction are counted, and before any change. */
  void reset() {
    audience.truncate(0);
    hearing.clear();
    shared = 0;
    phase = Phase.IDLE;
  }

  /** Works on a junction's link, and tells whether it is counted. If not, call again with it. */
  boolean count(int junction, int link) {
    if (phase == Phase.IDLE) {
      begin(junction, link);
    }
    if (!(gather() && countKnowing() && countSensing())) {
      return false;
    }
    audience.truncate(shared);
    phase = Phase.IDLE;
    return true;
  }

  private void begin(int junction, int link) {
    road = map.linkRoad(link);
    here = residents.raw(junction);
    there = map.linkEnd(link) == junction ? new int[1] : residents.raw(map.linkEnd(link));
    query = null;
    knowing = 0;
    sensing = 0;
    steps.add(STEPS_PER_ROAD);
    if (sharing.socialHops() != 1) {
      audience.addAll(here);
      audience.addAll(there);
      audience.beginSpread(sharing.socialHops());
      enter(Phase.SPREADING);
    } else if (shared == 0) {
      audience.addAll(here);
      enter(Phase.FRIENDS_HERE);
    } else {
      audience.addAll(there);
      enter(Phase.FRIENDS_THERE);
    }
  }

  private void enter(Phase following) {
    phase = following;
    next = 0;
  }

  private boolean gather() {
    if (phase == Phase.FRIENDS_HERE) {
      next = audience.addFriendsOf(here, next);
      if (next < here[0]) {
        return false;
      }
      shared = audience.size();
      audience.addAll(there);
      enter(Phase.FRIENDS_THERE);
    }
    if (phase == Phase.FRIENDS_THERE) {
      next = audience.addFriendsOf(there, next);
      if (next < there[0]) {
        return false;
      }
      enter(Phase.WANTING);
    }
    if (phase == Phase.SPREADING) {
      if (!audience.spread()) {
        return false;
      }
      enter(Phase.WANTING);
    }
    return true;
  }

  private boolean countKnowing() {
    if (phase != Phase.WANTING) {
      return true;
    }
    if (nearby == null && interests.isEmpty()) {
      knowing = audience.size();
    } else {
      for (; next < audience.size(); next += MEMBERS_PER_CHECK) {
        if (steps.shouldStopPartWay()) {
          return false;
        }
        knowing += membersWanting(next, Math.min(audience.size(), next + MEMBERS_PER_CHECK));
      }
    }
    enter(Phase.LABELLING);
    return true;
  }

  private int membersWanting(int start, int end) {
    boolean anyInterests = !interests.isEmpty();
    int size = 0;
    int count = 0;
    for (int i = start; i < end; i++) {
      int user = audience.member(i);
      if (anyInterests && interests.hasInterests(user)) {
        count += wants(user) ? 1 : 0;
      } else if (nearby == null) {
        count++;
      } else {
        standing[size++] = users.junction(user);
      }
    }
    steps.add(end - start + 2L * size);
    return count + (nearby == null ? 0 : nearby.countNear(standing, size, road));
  }

  private boolean wants(int user) {
    if (!interests.hasInterests(user)) {
      return nearby == null || nearby.contains(users.junction(user), road);
    }
    if (interests.wanting(road) == 0) {
      return false;
    }
    if (query == null) {
      query = new WantedRoads.Query(map, road);
    }
    return interests.wants(user, query);
  }

  private boolean countSensing() {
    if (sharing.own() == sharing.friend()) {
      return true;
    }
    boolean prefersHearing = sharing.own() < sharing.friend() && sharing.socialHops() > 0;
    int count = here[0] + there[0];
    if (phase == Phase.LABELLING) {
      for (; prefersHearing && next < count; next++) {
        if (steps.shouldStopPartWay()) {
          return false;
        }
        hearing.add(resident(next));
      }
      enter(Phase.SENSING);
    }
    for (; next < count; next++) {
      if (steps.shouldStopPartWay()) {
        return false;
      }
      int user = resident(next);
      if (wants(user) && !(prefersHearing && hearing.hears(user, sharing.socialHops()))) {
        sensing++;
      }
      steps.add(2);
    }
    hearing.clear();
    return true;
  }

  /** The users at both ends, counted from 0. */
  private int resident(int index) {
    return index < here[0] ? here[index + 1] : there[index - here[0] + 1];
  }
}
