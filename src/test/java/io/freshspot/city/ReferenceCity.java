package io.freshspot.city;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.freshspot.testing.PlainCity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A {@link PlainCity} with coordinates and circles of interest, to compare a {@link City} with. */
final class ReferenceCity {
  /** Random junctions and points lie within this many degrees of the centre, about 550 m. */
  private static final double REACH = 0.005;

  private static final int MOST_JUNCTIONS = 12;

  final PlainCity plain = new PlainCity();
  final Map<String, Junction> junctions = new TreeMap<>();
  private final Map<String, Interests> interests = new TreeMap<>();
  private final Random random;
  private final Point centre;

  record Point(double lat, double lon) {
    double metersTo(Junction junction) {
      return Geo.meters(lat, lon, junction.lat(), junction.lon());
    }
  }

  /**
   * An empty city. Half have source weights, in any order and with zeros and ties. In a third,
   * users want the roads nearby.
   */
  ReferenceCity(Random random, int socialHops, Point centre) {
    this.random = random;
    this.centre = centre;
    plain.sharing =
        random.nextBoolean()
            ? new Sharing(socialHops, 1, 1, 1)
            : new Sharing(socialHops, quarters(5), quarters(5), 0.25 + quarters(5));
    if (random.nextInt(3) == 0) {
      plain.sharing = plain.sharing.withNearby(random.nextDouble(50, 700));
    }
  }

  ReferenceCity(Random random, int socialHops) {
    this(random, socialHops, new Point(37.77, -122.42));
  }

  /** Where a point stands, by a look at every junction. */
  Optional<String> nearestJunction(Point point) {
    return junctions.values().stream()
        .filter(junction -> point.metersTo(junction) <= 250)
        .min(Comparator.comparingDouble(point::metersTo))
        .map(Junction::id);
  }

  private double quarters(int below) {
    return random.nextInt(below) / 4.0;
  }

  Point randomPoint() {
    return new Point(
        centre.lat() + random.nextDouble(-REACH, REACH),
        Math.IEEEremainder(centre.lon() + random.nextDouble(-REACH, REACH), 360));
  }

  /** Draws new junctions, or moves the old ones, and draws new roads between them. */
  RoadMap drawMap(int roadsPerJunction) {
    int count =
        junctions.isEmpty() || random.nextBoolean()
            ? random.nextInt(4, MOST_JUNCTIONS + 1)
            : junctions.size();
    junctions.clear();
    for (int i = 0; i < count; i++) {
      Point point = randomPoint();
      junctions.put("n" + i, new Junction("n" + i, point.lat(), point.lon()));
    }
    return drawRoads(roadsPerJunction);
  }

  /** Draws new roads between the same junctions, with loops, lone junctions and weights from 0. */
  RoadMap drawRoads(int roadsPerJunction) {
    RoadMap.Builder map = RoadMap.builder();
    junctions.values().forEach(map::junction);
    plain.roads.clear();
    for (int i = roadsPerJunction * junctions.size(); i > 0; i--) {
      Junction from = PlainCity.pick(random, junctions.values());
      Junction to = PlainCity.pick(random, junctions.values());
      double weight = quarters(12);
      plain.roads.put(new RoadName(from.id(), to.id()), weight);
      map.road(from, to, weight);
    }
    return map.build();
  }

  /** None, or named roads that may not be on the map, or circles, or both. */
  @Nullable Interests randomInterests() {
    if (random.nextBoolean()) {
      return null;
    }
    List<RoadName> roads = new ArrayList<>();
    if (random.nextBoolean()) {
      plain.roads.keySet().stream().filter(road -> random.nextBoolean()).forEach(roads::add);
      roads.add(
          new RoadName("n" + random.nextInt(MOST_JUNCTIONS), "n" + random.nextInt(MOST_JUNCTIONS)));
    }
    List<Interests.Circle> circles = new ArrayList<>();
    for (int i = random.nextInt(3); i > 0; i--) {
      Point point = randomPoint();
      circles.add(new Interests.Circle(point.lat(), point.lon(), random.nextDouble(600)));
    }
    return new Interests(roads, circles);
  }

  void setProfile(String user, boolean eligible, @Nullable Interests wanted) {
    plain.ineligible.remove(user);
    interests.remove(user);
    if (!eligible) {
      plain.ineligible.add(user);
    }
    if (wanted != null) {
      interests.put(user, wanted);
    }
  }

  void befriend(String user, String friend) {
    if (!user.equals(friend)) {
      plain.friendships.add(Set.of(user, friend));
    }
  }

  void unfriend(String user, String friend) {
    if (!user.equals(friend)) {
      plain.friendships.remove(Set.of(user, friend));
    }
  }

  /** In id order, present or not. */
  List<String> friendsOf(String user) {
    return plain.friendships.stream()
        .filter(pair -> pair.contains(user))
        .flatMap(Set::stream)
        .filter(other -> !other.equals(user))
        .sorted()
        .toList();
  }

  boolean hasProfileOrFriends(String user) {
    return plain.ineligible.contains(user)
        || interests.containsKey(user)
        || !friendsOf(user).isEmpty();
  }

  /** Puts a user at a junction, or makes her absent. */
  void place(String user, Optional<String> junction) {
    plain.junctionOf.remove(user);
    junction.ifPresent(id -> plain.junctionOf.put(user, id));
  }

  static Optional<String> junctionOf(City city, String user) {
    int junction = city.junctionOf(user);
    return junction == RoadMap.NONE
        ? Optional.empty()
        : Optional.of(city.map().junction(junction).id());
  }

  /** Compares the map, the users, their eligibility, the baseline and every road's value. */
  void assertMatches(City city) {
    plain.places.clear();
    plain.places.putAll(junctions);
    plain.interests.clear();
    interests.forEach((user, wanted) -> plain.interests.put(user, roadsOf(wanted)));
    assertSameMap(city.map());
    assertSameUsers(city);
    assertSameValues(city.values());
  }

  private Set<RoadName> roadsOf(Interests wanted) {
    Set<RoadName> roads = new LinkedHashSet<>(wanted.roads());
    for (Interests.Circle circle : wanted.circles()) {
      Point middle = new Point(circle.lat(), circle.lon());
      Set<String> inside =
          junctions.values().stream()
              .filter(junction -> middle.metersTo(junction) <= circle.radiusMeters())
              .map(Junction::id)
              .collect(Collectors.toSet());
      plain.roads.keySet().stream().filter(r -> PlainCity.touches(r, inside)).forEach(roads::add);
    }
    return roads;
  }

  private void assertSameMap(RoadMap map) {
    assertThat(IntStream.range(0, map.junctionCount()).mapToObj(map::junction).toList())
        .as("junctions")
        .isEqualTo(List.copyOf(junctions.values()));
    Map<RoadName, Double> roads = new HashMap<>();
    for (int road = 0; road < map.roadCount(); road++) {
      roads.put(nameOf(map, road), map.weight(road));
    }
    assertThat(roads).as("roads").isEqualTo(plain.roads).hasSize(map.roadCount());
  }

  private void assertSameUsers(City city) {
    assertThat(city.users()).as("users").isEqualTo(List.copyOf(plain.junctionOf.keySet()));
    List<String> eligible = plain.eligible();
    assertThat(city.users().stream().filter(city::isEligible).toList())
        .as("eligible users")
        .isEqualTo(eligible);
    plain.junctionOf.forEach(
        (user, junction) -> {
          assertThat(junctionOf(city, user)).as("junction of %s", user).contains(junction);
          assertThat(city.friendsOf(user))
              .as("friends of %s", user)
              .isEqualTo(friendsOf(user).stream().filter(plain.junctionOf::containsKey).toList());
        });
    for (String id : junctions.keySet()) {
      List<String> here =
          eligible.stream().filter(user -> id.equals(plain.junctionOf.get(user))).toList();
      int junction = city.map().find(id);
      assertThat(city.eligibleAt(junction)).as("eligible at %s", id).isEqualTo(here);
      assertThat(city.eligibleCount(junction)).as("count at %s", id).isEqualTo(here.size());
    }
  }

  private void assertSameValues(RoadValues values) {
    assertThat(values.users()).as("user count").isEqualTo(plain.junctionOf.size());
    assertThat(values.baseline())
        .as("baseline with %s", plain.sharing)
        .isCloseTo(plain.welfare(List.of()), within(1e-9));
    for (int road = 0; road < values.map().roadCount(); road++) {
      RoadName name = nameOf(values.map(), road);
      assertThat(values.value(road))
          .as("value of %s with %s", name, plain.sharing)
          .isCloseTo(valueOf(name, values.map().weight(road)), within(1e-9));
    }
  }

  /** The gain from broadcasting a road in the same city with no other road. */
  private double valueOf(RoadName road, double weight) {
    PlainCity single = new PlainCity();
    single.sharing = plain.sharing;
    single.places.putAll(plain.places);
    single.roads.put(road, weight);
    single.junctionOf.putAll(plain.junctionOf);
    single.friendships.addAll(plain.friendships);
    single.interests.putAll(plain.interests);
    return single.welfare(List.of(road.from())) - single.welfare(List.of());
  }

  private static RoadName nameOf(RoadMap map, int road) {
    return new RoadName(map.junction(map.from(road)).id(), map.junction(map.to(road)).id());
  }
}
