package io.freshspot.client;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.city.RoadMap;
import io.freshspot.wire.Validation;
import io.freshspot.wire.avro.CheckIn;
import io.freshspot.wire.avro.ChosenHotspot;
import io.freshspot.wire.avro.Friendship;
import io.freshspot.wire.avro.Selection;
import io.freshspot.wire.avro.Waypoint;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DemoTest {
  private static final Instant NOW = Instant.parse("2026-01-01T00:00:00Z");

  private final RoadMap map = DemoStreets.draw(1);
  private final DemoCrowd crowd = new DemoCrowd(map, 500, 1);

  @Test
  void usersOnlyEverWalkAlongRoads() {
    Map<String, Integer> junctions = new HashMap<>();
    for (int tick = 0; tick < 200; tick++) {
      for (CheckIn checkIn : crowd.tick(NOW)) {
        Validation.check(checkIn, NOW.toEpochMilli());
        int junction = map.snap(checkIn.getLat(), checkIn.getLon());
        Integer before = junctions.put(checkIn.getUser(), junction);
        assertThat(before == null || map.roadBetween(before, junction) != RoadMap.NONE).isTrue();
      }
    }
    assertThat(junctions).hasSize(500);
  }

  @Test
  void aHotspotWalksHerPath() {
    CheckIn first = crowd.tick(NOW).get(0);
    List<Integer> path = new ArrayList<>(List.of(map.snap(first.getLat(), first.getLon())));
    while (path.size() < 4) {
      int last = path.get(path.size() - 1);
      path.add(
          IntStream.range(map.firstLink(last), map.firstLink(last + 1))
              .map(map::linkEnd)
              .filter(next -> !path.contains(next))
              .findFirst()
              .orElseThrow());
    }
    List<Waypoint> stops =
        path.stream().map(j -> new Waypoint(map.junction(j).id(), 0.0, 0.0)).toList();
    Selection selection = new Selection();
    selection.setHotspots(
        List.of(new ChosenHotspot(first.getUser(), 1.0, stops, 1.0, null, List.of())));

    crowd.follow(selection);

    assertThat(
            Stream.generate(() -> crowd.tick(NOW))
                .flatMap(List::stream)
                .filter(checkIn -> checkIn.getUser().equals(first.getUser()))
                .limit(3)
                .map(checkIn -> map.snap(checkIn.getLat(), checkIn.getLon())))
        .isEqualTo(path.subList(1, 4));
  }

  @Test
  void aFewUsersHaveFarMoreFriendsThanMost() {
    List<Friendship> friendships = crowd.friendships(NOW);
    friendships.forEach(friendship -> Validation.check(friendship, NOW.toEpochMilli()));

    List<Long> degrees =
        friendships.stream()
            .flatMap(friendship -> Stream.of(friendship.getUser(), friendship.getFriend()))
            .collect(groupingBy(user -> user, counting()))
            .values()
            .stream()
            .sorted()
            .toList();

    assertThat(degrees.get(degrees.size() - 1)).isGreaterThan(8 * degrees.get(degrees.size() / 2));
  }
}
