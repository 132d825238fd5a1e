package io.freshspot.stream;

import static io.freshspot.testing.Events.checkIn;
import static io.freshspot.testing.Events.forget;
import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.city.Junction;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadValues;
import io.freshspot.testing.ExpectedCities;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.Change;
import io.freshspot.wire.avro.Circle;
import io.freshspot.wire.avro.Friendship;
import io.freshspot.wire.avro.NamedRoad;
import io.freshspot.wire.avro.Profile;
import io.freshspot.wire.avro.Road;
import io.freshspot.wire.avro.RoadEnd;
import io.freshspot.wire.avro.RoadsOfInterest;
import io.freshspot.wire.avro.Selection;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A city depends on the set of events alone. */
class AnyOrderTest {
  private static final List<String> USERS =
      List.of("a", "ab", "a/b", "b", "東京", "=1+1", "<img src=x>", "u1", "u10", "u2", "u3", "u4");

  @AutoClose private final TopologyFixture fixture = new TopologyFixture();

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
  void shuffledAndDuplicatedEventsGiveTheCityOfTheDefinition(long seed) {
    Random random = new Random(seed);
    List<SpecificRecord> events = events(random);
    ExpectedCities expected = new ExpectedCities();
    events.forEach(expected::add);
    events.addAll(events.stream().filter(event -> random.nextInt(4) == 0).toList());
    Collections.shuffle(events, random);

    fixture.tinySlices = seed % 2 == 0;
    // Every other pair of seeds takes over from a standby's cities instead of loading them.
    fixture.asStandby = seed % 4 < 2;
    for (SpecificRecord event : events) {
      fixture.send(event);
      fixture.standbys.work(fixture.now().toEpochMilli());
      if (random.nextInt(10) == 0) {
        fixture.advance(Duration.ofSeconds(1));
      } else if (random.nextInt(60) == 0) {
        fixture.revive();
      }
    }

    IntStream.range(0, 2).forEach(step -> fixture.standbys.work(fixture.now().toEpochMilli()));
    assertThat(fixture.standbys.readyRegions()).isEqualTo(fixture.asStandby ? 2 : 0);
    for (int life = 0; life < 2; life++) {
      for (String region : List.of("town", "inner")) {
        Selection selection = fixture.afterRound(region);
        expected.assertDescribed(selection);
        assertThat(valuesByRoad(fixture.dependencies.status().values(region).orElseThrow()))
            .isEqualTo(valuesByRoad(expected.city(region, fixture.now()).values()));
      }
      fixture.standbys.work(fixture.now().toEpochMilli());
      fixture.revive();
    }
    assertThat(fixture.afterRound("town").getUsers() + fixture.afterRound("inner").getUsers())
        .isPositive();
    assertThat(fixture.read(Topic.DEAD_LETTERS)).isEmpty();
  }

  private static Map<List<Junction>, Double> valuesByRoad(RoadValues values) {
    RoadMap map = values.map();
    Map<List<Junction>, Double> byRoad = new HashMap<>();
    for (int road = 0; road < map.roadCount(); road++) {
      byRoad.put(
          List.of(map.junction(map.from(road)), map.junction(map.to(road))), values.value(road));
    }
    return byRoad;
  }

  /** Few users, junctions and moments, so that events collide and tie all the time. */
  private static List<SpecificRecord> events(Random random) {
    List<SpecificRecord> events = new ArrayList<>();
    events.add(
        TopologyFixture.town()
            .setK(3)
            .setHops(random.nextInt(3))
            .setSocialHops(1 + random.nextInt(2))
            .build());
    events.add(TopologyFixture.town().setId("inner").setSouth(48.8055).setK(2).build());
    for (int i = 0; i < 60; i++) {
      events.add(
          new Road(
              random.nextBoolean() ? "town" : "inner",
              place(random),
              place(random),
              (double) random.nextInt(1, 4),
              random.nextInt(4) == 0 ? Change.REMOVED : Change.ADDED,
              time(random),
              null,
              null,
              null));
      List<String> pair = new ArrayList<>(USERS);
      Collections.shuffle(pair, random);
      Change change = random.nextInt(3) == 0 ? Change.REMOVED : Change.ADDED;
      events.add(new Friendship(pair.get(0), pair.get(1), change, time(random)));
      RoadEnd at = random.nextInt(12) == 0 ? new RoadEnd("far", 10.0, 10.0) : place(random);
      Instant time =
          random.nextInt(3) == 0 ? TopologyFixture.START.minus(Duration.ofDays(1)) : time(random);
      events.add(checkIn(pair.get(2), time, at));
      if (i % 6 == 0) {
        events.add(
            new Profile(
                pair.get(3), random.nextBoolean(), interests(random), time(random).plusMillis(i)));
      }
      if (i % 15 == 0) {
        events.add(forget(pair.get(4), time(random)));
      }
    }
    return events;
  }

  private static RoadsOfInterest interests(Random random) {
    RoadEnd centre = place(random);
    return random.nextInt(3) == 0
        ? null
        : new RoadsOfInterest(
            List.of(new NamedRoad(place(random).getNode(), place(random).getNode())),
            List.of(new Circle(centre.getLat(), centre.getLon(), 150.0)));
  }

  private static RoadEnd place(Random random) {
    RoadEnd junction = TopologyFixture.junction(random.nextInt(10));
    junction.setLon(junction.getLon() + random.nextInt(2) * 1e-4);
    return junction;
  }

  private static Instant time(Random random) {
    return TopologyFixture.START.minusSeconds(random.nextInt(4));
  }
}
