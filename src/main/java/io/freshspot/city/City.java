package io.freshspot.city;

import static io.freshspot.city.RoadMap.NONE;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMaps;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A road map, the users on it and the friendships among them. A change only marks what it touched;
 * {@link #values()} brings that part up to date. Not thread-safe.
 *
 * <p>Friendships and profiles may name absent users, and count once those are placed.
 */
public final class City {
  private final Users users = new Users();
  private final Audience audience = new Audience(users.friends());
  private final Int2ObjectMap<WantedRoads> interests = new Int2ObjectOpenHashMap<>();
  private final BitSet ineligible = new BitSet();

  /** Users whose friendships changed since the last recount. */
  private final BitSet rewired = new BitSet();

  /** Users who came, went or changed their interests since the last recount. */
  private final BitSet recast = new BitSet();

  private final Int2ObjectMap<DoubleSupplier> chances = new Int2ObjectOpenHashMap<>();
  private double defaultChance = 1;

  private final Sharing sharing;
  private RoadMap map;
  private IntLists residents;
  private int[] eligibleCount;
  private RoadCounts counts;
  private double @Nullable [] freshness;

  /** The values as if nothing had been told; null once the city has changed. */
  private @Nullable RoadValues values;

  /** The values with {@link #freshness}; null once either has changed. */
  private @Nullable RoadValues valuesWithMemory;

  /** A city with nobody in it. */
  public City(RoadMap map, Sharing sharing) {
    this.sharing = sharing;
    clearOnto(map);
  }

  public RoadMap map() {
    return map;
  }

  public Sharing sharing() {
    return sharing;
  }

  /** Puts a user at a junction, or makes her absent with {@link RoadMap#NONE}. */
  public void place(String user, int junction) {
    place(users.number(user), junction);
  }

  void place(int user, int junction) {
    int old = users.junction(user);
    if (old == junction) {
      return;
    }
    values = null;
    if (old != NONE) {
      residents.remove(old, user);
      eligibleCount[old] -= ineligible.get(user) ? 0 : 1;
      counts.markStale(old);
    }
    users.setJunction(user, junction);
    if (junction != NONE) {
      residents.add(junction, user);
      eligibleCount[junction] += ineligible.get(user) ? 0 : 1;
      counts.markStale(junction);
    }
    if (old == NONE || junction == NONE) {
      audience.setPresent(user, old == NONE);
      counts.countWants(user, old == NONE ? junction : old, old == NONE ? 1 : -1);
      recast.set(user);
    } else {
      counts.moveWants(user, old, junction);
    }
  }

  /** Makes two users friends. Doing so again, or with oneself, changes nothing. */
  public void befriend(String user, String friend) {
    if (user.equals(friend)) {
      return;
    }
    int a = users.number(user);
    int b = users.number(friend);
    if (!users.areFriends(a, b)) {
      users.friends().add(a, b);
      users.friends().add(b, a);
      rewire(a, b);
    }
  }

  /** Ends a friendship, if there is one. */
  public void unfriend(String user, String friend) {
    int a = users.find(user);
    int b = users.find(friend);
    if (a != Users.UNKNOWN && b != Users.UNKNOWN && users.areFriends(a, b)) {
      users.friends().remove(a, b);
      users.friends().remove(b, a);
      rewire(a, b);
    }
  }

  private void rewire(int a, int b) {
    values = null;
    rewired.set(a);
    rewired.set(b);
  }

  /**
   * Sets whether a user may be picked, and her interests; with none, every road counts, or those
   * nearby.
   */
  public void setProfile(String id, boolean eligible, @Nullable Interests wanted) {
    int user = users.number(id);
    int junction = users.junction(user);
    place(user, NONE);
    ineligible.set(user, !eligible);
    if (wanted == null) {
      interests.remove(user);
    } else {
      interests.put(user, new WantedRoads(wanted, map));
    }
    place(user, junction);
  }

  /**
   * Sets how fresh every road is, by road number, from 0 for one never told to 1 for one just told.
   * The city keeps the array, which must not change afterwards. Null stands for no memory.
   *
   * @throws IllegalArgumentException if the array does not fit the map, or holds another number
   */
  public void setFreshness(double @Nullable [] byRoad) {
    if (byRoad != null) {
      if (byRoad.length != map.roadCount()) {
        throw new IllegalArgumentException(
            "the map has "
                + map.roadCount()
                + " roads, but "
                + byRoad.length
                + " have a freshness");
      }
      for (double share : byRoad) {
        requireShare("a freshness", share);
      }
    }
    freshness = byRoad;
    valuesWithMemory = null;
  }

  /**
   * Gives a user her own chance of doing as asked, or with null the default again. The supplier is
   * read during each selection, so it may follow an estimate that changes between selections,
   * though not within one. It must give 0 to 1, and nobody is picked at 0.
   */
  public void setChance(String id, @Nullable DoubleSupplier chance) {
    if (chance != null) {
      chances.put(users.number(id), chance);
    } else {
      chances.remove(users.find(id));
    }
  }

  /** Sets the chance, from 0 to 1, of the users who have none of their own. It starts at 1. */
  public void setDefaultChance(double chance) {
    requireShare("a chance", chance);
    defaultChance = chance;
  }

  /** A user's chance of doing as asked, whether or not she is present. */
  public double chanceOf(String id) {
    DoubleSupplier own = chances.get(users.find(id));
    return own == null ? defaultChance : read(own);
  }

  /**
   * By junction, the best chance among its eligible users, or 0 where there is none. This takes one
   * pass over the junctions, and one over the users who have a chance of their own.
   */
  public double[] bestChances() {
    double[] best = new double[map.junctionCount()];
    int[] atDefault = chances.isEmpty() ? eligibleCount : eligibleCount.clone();
    for (Int2ObjectMap.Entry<DoubleSupplier> own : Int2ObjectMaps.fastIterable(chances)) {
      int junction = users.junction(own.getIntKey());
      if (junction != NONE && !ineligible.get(own.getIntKey())) {
        best[junction] = Math.max(best[junction], read(own.getValue()));
        atDefault[junction]--;
      }
    }
    for (int junction = 0; junction < best.length; junction++) {
      best[junction] = Math.max(best[junction], Math.min(1, atDefault[junction]) * defaultChance);
    }
    return best;
  }

  private static double read(DoubleSupplier supplier) {
    double chance = supplier.getAsDouble();
    requireShare("a chance", chance);
    return chance;
  }

  /** Whether any user may have a chance below 1. */
  public boolean hasChances() {
    return defaultChance < 1 || !chances.isEmpty();
  }

  private static void requireShare(String what, double share) {
    if (!(share >= 0 && share <= 1)) {
      throw new IllegalArgumentException(what + " is " + share + ", but the limit is 0 to 1");
    }
  }

  /** Swaps the map, makes everyone absent and drops the freshness. All else about users stays. */
  void clearOnto(RoadMap newMap) {
    for (int user = 0; user < users.limit(); user++) {
      users.setJunction(user, NONE);
      audience.setPresent(user, false);
    }
    map = newMap;
    freshness = null;
    values = null;
    residents = new IntLists(newMap.junctionCount());
    eligibleCount = new int[newMap.junctionCount()];
    interests.replaceAll((user, wanted) -> new WantedRoads(wanted.interests(), newMap));
    counts = new RoadCounts(newMap, sharing, users, residents, audience, interests);
  }

  /** Drops every trace of a user if she is absent and has no friends, profile or chance. */
  void releaseIfBlank(int user) {
    if (users.junction(user) == NONE
        && users.friends().size(user) == 0
        && !ineligible.get(user)
        && !interests.containsKey(user)
        && !chances.containsKey(user)) {
      users.release(user);
    }
  }

  Users numbering() {
    return users;
  }

  /** Works on the road values for about so many steps, and tells whether they are up to date. */
  boolean recount(long steps) {
    audience.cover(users.limit());
    if (!counts.allStale()) {
      markSocialChanges();
    }
    rewired.clear();
    recast.clear();
    return counts.recount(steps);
  }

  /**
   * Marks the junctions whose audience may differ. A path that was made or broken runs unchanged
   * from such a junction to the first change on it, so searching today's friendships is enough.
   */
  private void markSocialChanges() {
    if (sharing.socialHops() == 0) {
      return;
    }
    rewired.stream().forEach(audience::add);
    recast.stream().forEach(user -> audience.addAll(users.friends().raw(user)));
    audience.spread(sharing.socialHops() - 1);
    for (int i = 0; i < audience.size(); i++) {
      counts.markStale(users.junction(audience.member(i)));
    }
    audience.truncate(0);
  }

  /** The current road values, recounted first where the city has changed. */
  public RoadValues values() {
    if (values == null) {
      recount(Long.MAX_VALUE);
      values = counts.values();
      valuesWithMemory = null;
    }
    if (freshness == null) {
      return values;
    }
    if (valuesWithMemory == null) {
      valuesWithMemory = counts.withMemory(values, freshness);
    }
    return valuesWithMemory;
  }

  /** Where a user stands, or {@link RoadMap#NONE} if she is absent. */
  public int junctionOf(String id) {
    int user = users.find(id);
    return user == Users.UNKNOWN ? NONE : users.junction(user);
  }

  /** Whether a user is present and may be picked. */
  public boolean isEligible(String id) {
    return junctionOf(id) != NONE && !ineligible.get(users.find(id));
  }

  /** How many eligible users stand at a junction. */
  public int eligibleCount(int junction) {
    return eligibleCount[junction];
  }

  /** The eligible users at a junction, in id order. */
  public List<String> eligibleAt(int junction) {
    List<String> ids = new ArrayList<>();
    int[] here = residents.raw(junction);
    for (int i = 1; i <= here[0]; i++) {
      if (!ineligible.get(here[i])) {
        ids.add(users.id(here[i]));
      }
    }
    ids.sort(Ids.ORDER);
    return ids;
  }

  /** The present users, in id order. */
  public List<String> users() {
    return presentAmong(IntStream.range(0, users.limit()));
  }

  /** The present friends of a present user, in id order. */
  public List<String> friendsOf(String id) {
    int[] friends = users.friends().raw(users.find(id));
    return presentAmong(Arrays.stream(friends, 1, friends[0] + 1));
  }

  private List<String> presentAmong(IntStream some) {
    return some.filter(user -> users.junction(user) != NONE)
        .mapToObj(users::id)
        .sorted(Ids.ORDER)
        .toList();
  }

  /** Whether a road counts for a user. */
  public boolean wants(String id, int road) {
    WantedRoads wanted = interests.get(users.find(id));
    return wanted == null ? counts.isWantedFrom(junctionOf(id), road) : wanted.contains(road);
  }
}
