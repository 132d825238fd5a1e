package io.freshspot.testing;

import static java.util.Comparator.comparing;
import static java.util.function.BinaryOperator.maxBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.freshspot.city.City;
import io.freshspot.city.Ids;
import io.freshspot.city.Interests;
import io.freshspot.city.Junction;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadName;
import io.freshspot.city.RoadValues;
import io.freshspot.city.Sharing;
import io.freshspot.wire.avro.Action;
import io.freshspot.wire.avro.Change;
import io.freshspot.wire.avro.CheckIn;
import io.freshspot.wire.avro.ChosenHotspot;
import io.freshspot.wire.avro.Circle;
import io.freshspot.wire.avro.Command;
import io.freshspot.wire.avro.Friendship;
import io.freshspot.wire.avro.Profile;
import io.freshspot.wire.avro.Region;
import io.freshspot.wire.avro.Road;
import io.freshspot.wire.avro.RoadEnd;
import io.freshspot.wire.avro.RoadsOfInterest;
import io.freshspot.wire.avro.Selection;
import io.freshspot.wire.avro.SourceWeights;
import io.freshspot.wire.avro.Waypoint;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/**
 * The cities that a set of valid events amounts to, worked out with plain maps and applied to the
 * core directly. It shares no code with the topology. Only regions with a road map are covered.
 */
public final class ExpectedCities {
  private static final Comparator<RoadEnd> ENDS =
      comparing(RoadEnd::getNode, Ids.ORDER)
          .thenComparing(RoadEnd::getLat)
          .thenComparing(RoadEnd::getLon);
  private static final Comparator<Road> ROADS =
      comparing(Road::getTime)
          .thenComparing(Road::getChange)
          .thenComparing(Road::getFrom, ENDS)
          .thenComparing(Road::getTo, ENDS)
          .thenComparing(Road::getWeight);
  private static final Comparator<CheckIn> CHECK_INS =
      comparing(CheckIn::getTime).thenComparing(CheckIn::getLat).thenComparing(CheckIn::getLon);
  private static final Comparator<Friendship> FRIENDSHIPS =
      comparing(Friendship::getTime).thenComparing(Friendship::getChange);

  private static final Comparator<Profile> PROFILES =
      comparing(Profile::getTime)
          .thenComparing(profile -> !profile.getEligible())
          .thenComparing(
              ExpectedCities::interests, Comparator.nullsFirst(ExpectedCities::compareFields));

  private final Map<String, Region> regions = new HashMap<>();
  private final Map<String, Map<RoadName, Road>> roads = new HashMap<>();
  private final Map<String, CheckIn> checkIns = new HashMap<>();
  private final Map<Set<String>, Friendship> friendships = new HashMap<>();
  private final Map<String, Profile> profiles = new HashMap<>();
  private final Map<String, Instant> forgotten = new HashMap<>();

  /** Adds an event. A {@code FORGET} needs a time. */
  public void add(SpecificRecord event) {
    if (event instanceof Region region) {
      regions.put(region.getId(), region);
    } else if (event instanceof Road road) {
      roads
          .computeIfAbsent(road.getRegion(), id -> new HashMap<>())
          .merge(
              new RoadName(road.getFrom().getNode(), road.getTo().getNode()), road, maxBy(ROADS));
    } else if (event instanceof CheckIn checkIn) {
      checkIns.merge(checkIn.getUser(), checkIn, maxBy(CHECK_INS));
    } else if (event instanceof Friendship pair) {
      friendships.merge(Set.of(pair.getUser(), pair.getFriend()), pair, maxBy(FRIENDSHIPS));
    } else if (event instanceof Profile profile) {
      profiles.merge(profile.getUser(), profile, maxBy(PROFILES));
    } else if (event instanceof Command command && command.getAction() == Action.FORGET) {
      forgotten.merge(command.getUser(), command.getTime(), maxBy(Comparator.naturalOrder()));
    }
  }

  /** A region's city at a moment. */
  public City city(String id, Instant now) {
    Region region = regions.get(id);
    SourceWeights weights = region.getSourceWeights();
    RoadMap map = map(id);
    City city =
        new City(
            map,
            new Sharing(
                region.getSocialHops(),
                weights.getOwn(),
                weights.getFriend(),
                weights.getBroadcast()));
    for (CheckIn checkIn : checkIns.values()) {
      if (counts(checkIn.getUser(), checkIn.getTime())
          && checkIn.getTime().plusSeconds(region.getFreshSeconds()).isAfter(now)
          && id.equals(regionOf(checkIn))) {
        city.place(checkIn.getUser(), map.snap(checkIn.getLat(), checkIn.getLon()));
      }
    }
    for (Friendship pair : friendships.values()) {
      if (pair.getChange() == Change.ADDED
          && counts(pair.getUser(), pair.getTime())
          && counts(pair.getFriend(), pair.getTime())) {
        city.befriend(pair.getUser(), pair.getFriend());
      }
    }
    for (Profile profile : profiles.values()) {
      if (counts(profile.getUser(), profile.getTime())) {
        city.setProfile(profile.getUser(), profile.getEligible(), interests(profile));
      } else if (!profile.getEligible()) {
        city.setProfile(profile.getUser(), false, null);
      }
    }
    return city;
  }

  /** Checks that a published selection describes the city of its region and moment. */
  public void assertDescribed(Selection selection) {
    City city = city(selection.getRegion(), selection.getTime());
    RoadValues values = city.values();
    RoadMap map = city.map();
    assertThat(selection.getUsers()).as("users").isEqualTo(values.users());
    assertThat(selection.getBaseline()).as("baseline").isCloseTo(values.baseline(), within(1e-9));
    Set<Integer> sensed = new HashSet<>();
    for (ChosenHotspot hotspot : selection.getHotspots()) {
      assertThat(city.isEligible(hotspot.getUser()))
          .as("%s is eligible", hotspot.getUser())
          .isTrue();
      assertThat(map.find(hotspot.getPath().get(0).getNode()))
          .as("junction of %s", hotspot.getUser())
          .isEqualTo(city.junctionOf(hotspot.getUser()));
      for (Waypoint stop : hotspot.getPath()) {
        int j = map.find(stop.getNode());
        assertThat(new Junction(stop.getNode(), stop.getLat(), stop.getLon()))
            .isEqualTo(map.junction(j));
        IntStream.range(map.firstLink(j), map.firstLink(j + 1))
            .map(map::linkRoad)
            .forEach(sensed::add);
      }
    }
    double gain = sensed.stream().mapToDouble(values::value).sum();
    assertThat(selection.getWelfare())
        .as("welfare")
        .isCloseTo(values.baseline() + gain, within(1e-9));
  }

  private boolean counts(String user, Instant time) {
    return time.isAfter(forgotten.getOrDefault(user, Instant.MIN));
  }

  private String regionOf(CheckIn at) {
    return regions.values().stream()
        .filter(r -> r.getSouth() <= at.getLat() && at.getLat() <= r.getNorth())
        .filter(r -> r.getWest() <= at.getLon() && at.getLon() <= r.getEast())
        .min(comparing(r -> (r.getNorth() - r.getSouth()) * (r.getEast() - r.getWest())))
        .map(Region::getId)
        .orElse("");
  }

  private RoadMap map(String region) {
    List<Road> oldestFirst =
        roads.getOrDefault(region, Map.of()).values().stream().sorted(ROADS).toList();
    Map<String, Junction> junctions = new HashMap<>();
    for (Road road : oldestFirst) {
      for (RoadEnd end : List.of(road.getFrom(), road.getTo())) {
        junctions.put(end.getNode(), new Junction(end.getNode(), end.getLat(), end.getLon()));
      }
    }
    RoadMap.Builder map = RoadMap.builder();
    for (Road road : oldestFirst) {
      if (road.getChange() == Change.ADDED) {
        map.road(
            junctions.get(road.getFrom().getNode()),
            junctions.get(road.getTo().getNode()),
            road.getWeight());
      }
    }
    return map.build();
  }

  private static Interests interests(Profile profile) {
    RoadsOfInterest wanted = profile.getInterests();
    if (wanted == null) {
      return null;
    }
    List<RoadName> named = new ArrayList<>();
    wanted.getRoads().forEach(road -> named.add(new RoadName(road.getFrom(), road.getTo())));
    List<Interests.Circle> circles = new ArrayList<>();
    for (Circle circle : wanted.getCircles()) {
      circles.add(new Interests.Circle(circle.getLat(), circle.getLon(), circle.getRadiusMeters()));
    }
    return new Interests(named, circles);
  }

  private static int compareFields(Interests a, Interests b) {
    int byRoads = Arrays.compare(ends(a), ends(b), Ids.ORDER);
    return byRoads != 0 ? byRoads : Arrays.compare(numbers(a), numbers(b));
  }

  private static String[] ends(Interests interests) {
    return interests.roads().stream()
        .flatMap(road -> Stream.of(road.from(), road.to()))
        .toArray(String[]::new);
  }

  private static double[] numbers(Interests interests) {
    return interests.circles().stream()
        .flatMapToDouble(c -> DoubleStream.of(c.lat(), c.lon(), c.radiusMeters()))
        .toArray();
  }
}
