package io.freshspot.city;

import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.city.ReferenceCity.Point;
import io.freshspot.testing.PlainCity;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Gives the same random events to a {@link LiveCity} and to its reference, and compares them. */
final class LiveCityDriver {
  private static final int FRESH = 20;

  /** The map as a test keeps it, on both sides. */
  interface MapSource {
    /** Where a point should stand on the reference's map. */
    Optional<String> expectedJunction(Point point);

    /** Is told of each check-in. */
    default void checkedIn(Point point) {}

    /** Changes the reference's map and returns the product's, if there is a new one. */
    Optional<RoadMap> next();
  }

  private record TimedPoint(long time, Point point) {}

  final LiveCity live;
  final List<String> users;
  private final Random random;
  private final ReferenceCity reference;
  private final MapSource maps;
  private final Map<String, TimedPoint> latest = new HashMap<>();

  /** Where the catch-up under way may have put those who have checked in again since it began. */
  private final Map<String, Set<Optional<String>>> earlier = new HashMap<>();

  /** Where everyone must stay because the catch-up under way is already counting; else empty. */
  private final Map<String, Optional<String>> settled = new HashMap<>();

  private final Map<Integer, String> lastHolder = new HashMap<>();
  private int reusedNumbers;
  private long cutoff;

  LiveCityDriver(
      Random random, ReferenceCity reference, int users, LiveCity.Snapper snapper, MapSource maps) {
    this.random = random;
    this.reference = reference;
    this.maps = maps;
    this.users = IntStream.range(0, users).mapToObj(i -> "u" + i).toList();
    live = new LiveCity(reference.plain.sharing, snapper);
    swapMap();
  }

  /** How often a user has got a number that another had before. */
  int reusedNumbers() {
    return reusedNumbers;
  }

  void swapMap() {
    maps.next()
        .ifPresent(
            map -> {
              live.setMap(map);
              earlier.clear();
              settled.clear();
            });
  }

  void checkInEveryone() {
    users.forEach(this::checkIn);
  }

  /** Moves the cutoff: mostly on, but also back, as when a region's freshness is raised. */
  void passTime() {
    cutoff += random.nextInt(-2, 6);
  }

  void change(int count) {
    for (int i = 0; i < count; i++) {
      String user = PlainCity.pick(random, users);
      String other = PlainCity.pick(random, users);
      switch (random.nextInt(12)) {
        case 0, 1, 2, 3 -> checkIn(user);
        case 4 -> leave(user);
        case 5 -> {
          leave(user);
          reference.friendsOf(user).forEach(friend -> unfriend(user, friend));
        }
        case 6, 7, 8 -> {
          live.befriend(user, other);
          reference.befriend(user, other);
        }
        case 9 -> {
          List<String> friends = reference.friendsOf(user);
          unfriend(user, friends.isEmpty() ? other : PlainCity.pick(random, friends));
        }
        default -> {
          boolean eligible = random.nextInt(4) > 0;
          Interests interests = reference.randomInterests();
          live.setProfile(user, eligible, interests);
          reference.setProfile(user, eligible, interests);
        }
      }
      noteNumber(user);
      noteNumber(other);
    }
  }

  private void checkIn(String user) {
    earlier.computeIfAbsent(user, key -> new HashSet<>()).add(expectedJunction(user));
    TimedPoint last = latest.get(user);
    long time = cutoff + random.nextInt(FRESH);
    time = last == null ? time : Math.max(time, last.time());
    Point point = reference.randomPoint();
    latest.put(user, new TimedPoint(time, point));
    live.checkIn(user, time, point.lat(), point.lon());
    maps.checkedIn(point);
    noteNumber(user);
  }

  private void leave(String user) {
    live.leave(user);
    assertThat(live.city().junctionOf(user)).as("%s on leaving", user).isEqualTo(RoadMap.NONE);
    latest.remove(user);
    earlier.remove(user);
    settled.replace(user, Optional.empty());
    reference.setProfile(user, true, null);
  }

  private void unfriend(String user, String friend) {
    live.unfriend(user, friend);
    reference.unfriend(user, friend);
  }

  private void noteNumber(String user) {
    int number = live.city().numbering().find(user);
    if (number != Users.UNKNOWN) {
      String last = lastHolder.put(number, user);
      reusedNumbers += last == null || last.equals(user) ? 0 : 1;
    }
  }

  private Optional<String> expectedJunction(String user) {
    return Optional.ofNullable(latest.get(user))
        .filter(checkIn -> checkIn.time() > cutoff)
        .flatMap(checkIn -> maps.expectedJunction(checkIn.point()));
  }

  /** Catches up without a pause, after which everyone must stand at her latest check-in. */
  void catchUpAndCompare() {
    assertThat(live.catchUp(cutoff, () -> false)).isTrue();
    compare(this::expectedJunction);
  }

  /**
   * Catches up, pausing at every chance to run an action. A check-in made during a pause may or may
   * not count yet, but everything else must.
   *
   * @return the number of pauses
   */
  int catchUpInSlicesAndCompare(Runnable duringPause) {
    earlier.clear();
    settled.clear();
    int pauses = 0;
    while (!live.catchUp(cutoff, () -> true)) {
      assertThat(++pauses).as("pauses of one catch-up").isLessThan(1000);
      duringPause.run();
    }
    compare(this::allowedJunction);
    return pauses;
  }

  private Optional<String> allowedJunction(String user) {
    Optional<String> actual = ReferenceCity.junctionOf(live.city(), user);
    boolean overtaken = earlier.getOrDefault(user, Set.of()).contains(actual);
    return settled.getOrDefault(user, overtaken ? actual : expectedJunction(user));
  }

  /** Asserts that the pause is within the recount. From here on, check-ins must wait. */
  void assertPausedWhileCounting() {
    for (String user : users) {
      assertThat(ReferenceCity.junctionOf(live.city(), user))
          .as("junction of %s while counting", user)
          .isEqualTo(settled.computeIfAbsent(user, this::expectedJunction));
    }
    assertThat(isCounted()).as("all junctions counted").isFalse();
  }

  /** Whether someone has yet to be put where her latest check-in says. */
  boolean hasUsersToPlace() {
    return users.stream()
        .anyMatch(u -> !ReferenceCity.junctionOf(live.city(), u).equals(expectedJunction(u)));
  }

  private boolean isCounted() {
    // A negative allowance counts nothing.
    return live.city().recount(-1);
  }

  private void compare(Function<String, Optional<String>> junctionOf) {
    assertThat(isCounted()).as("all junctions counted").isTrue();
    users.forEach(user -> reference.place(user, junctionOf.apply(user)));
    reference.assertMatches(live.city());
  }

  void assertOnlyUsersWithDataHaveNumbers() {
    for (String user : users) {
      assertThat(live.city().numbering().find(user) != Users.UNKNOWN)
          .as("%s has a number", user)
          .isEqualTo(latest.containsKey(user) || reference.hasProfileOrFriends(user));
    }
    assertThat(live.city().numbering().limit()).isLessThanOrEqualTo(users.size());
  }
}
