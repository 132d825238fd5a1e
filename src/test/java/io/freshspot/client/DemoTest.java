package io.freshspot.client;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.city.RoadMap;
import io.freshspot.wire.Validation;
import io.freshspot.wire.avro.Ask;
import io.freshspot.wire.avro.AskState;
import io.freshspot.wire.avro.AskWaypoint;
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
  void withoutAsksAHotspotWalksHerPath() {
    CheckIn first = crowd.tick(NOW).get(0);
    List<Integer> path = pathFrom(map.snap(first.getLat(), first.getLon()));
    List<Waypoint> stops =
        path.stream()
            .map(j -> new Waypoint(map.junction(j).id(), 0.0, 0.0, null, List.of()))
            .toList();
    Selection selection = new Selection();
    selection.setHotspots(
        List.of(new ChosenHotspot(first.getUser(), 1.0, stops, 1.0, null, List.of(), 0.0)));

    crowd.follow(selection);

    assertThat(nextJunctions(first.getUser(), 3)).isEqualTo(path.subList(1, 4));
  }

  @Test
  void oneWhoIsSentAlongAPathGoesBackToItByRoadAndWalksIt() {
    CheckIn first = crowd.tick(NOW).get(0);
    List<Integer> way = pathFrom(map.snap(first.getLat(), first.getLon()));

    crowd.send(first.getUser(), way.subList(1, 4).stream().map(j -> map.junction(j).id()).toList());

    assertThat(nextJunctions(first.getUser(), 3)).isEqualTo(way.subList(1, 4));
  }

  @Test
  void usersAcceptDeclineOrIgnoreByALastingHabit() {
    DemoAnswers answers = new DemoAnswers(crowd, 1);
    Map<String, Integer> at = new HashMap<>();
    crowd.tick(NOW).forEach(c -> at.put(c.getUser(), map.snap(c.getLat(), c.getLon())));
    Map<String, String> first = askEveryone(answers, at);
    Map<String, String> second = askEveryone(answers, at);

    assertThat(first.values().stream().collect(groupingBy(answer -> answer, counting())))
        .containsOnlyKeys("accepts", "declines", "ignores")
        .allSatisfy((answer, users) -> assertThat(users).isGreaterThan(80));
    assertThat(at.keySet().stream().filter(user -> first.get(user).equals(second.get(user))))
        .as("without habits, 3 in 8 would answer alike")
        .hasSizeBetween(350, 490);
  }

  /** Asks each user to check in where she stands, which one who wanders never does. */
  private Map<String, String> askEveryone(DemoAnswers answers, Map<String, Integer> at) {
    Map<String, String> answerOf = new HashMap<>();
    at.forEach(
        (user, junction) -> {
          answerOf.put(user, "ignores");
          AskWaypoint here =
              AskWaypoint.newBuilder()
                  .setNode(map.junction(junction).id())
                  .setLat(0)
                  .setLon(0)
                  .build();
          answers.receive(
              Ask.newBuilder()
                  .setId(user)
                  .setRegion(Demo.REGION)
                  .setUser(user)
                  .setState(AskState.ASKED)
                  .setTime(NOW)
                  .setDeadline(NOW)
                  .setPath(List.of(here))
                  .setMeters(0)
                  .setLine(List.of())
                  .build());
        });
    answers.takeDeclined().forEach(ask -> answerOf.put(ask.getUser(), "declines"));
    for (CheckIn checkIn : crowd.tick(NOW)) {
      Integer junction = map.snap(checkIn.getLat(), checkIn.getLon());
      if (junction.equals(at.put(checkIn.getUser(), junction))) {
        answerOf.put(checkIn.getUser(), "accepts");
      }
    }
    return answerOf;
  }

  private List<Integer> pathFrom(int start) {
    List<Integer> path = new ArrayList<>(List.of(start));
    while (path.size() < 4) {
      int last = path.get(path.size() - 1);
      path.add(
          IntStream.range(map.firstLink(last), map.firstLink(last + 1))
              .map(map::linkEnd)
              .filter(next -> !path.contains(next))
              .findFirst()
              .orElseThrow());
    }
    return path;
  }

  private List<Integer> nextJunctions(String user, int count) {
    return Stream.generate(() -> crowd.tick(NOW))
        .flatMap(List::stream)
        .filter(checkIn -> checkIn.getUser().equals(user))
        .limit(count)
        .map(checkIn -> map.snap(checkIn.getLat(), checkIn.getLon()))
        .toList();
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
