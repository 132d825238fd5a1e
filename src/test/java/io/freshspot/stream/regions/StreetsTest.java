package io.freshspot.stream.regions;

import static io.freshspot.stream.TopologyFixture.START;
import static io.freshspot.stream.TopologyFixture.junction;
import static io.freshspot.testing.Events.checkIn;
import static io.freshspot.testing.Events.forget;
import static io.freshspot.testing.Events.refresh;
import static io.freshspot.testing.Events.road;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.freshspot.stream.TopologyFixture;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.Ask;
import io.freshspot.wire.avro.AskState;
import io.freshspot.wire.avro.AskWaypoint;
import io.freshspot.wire.avro.Change;
import io.freshspot.wire.avro.ChosenHotspot;
import io.freshspot.wire.avro.ClockKind;
import io.freshspot.wire.avro.DeadLetter;
import io.freshspot.wire.avro.LinePoint;
import io.freshspot.wire.avro.MapKind;
import io.freshspot.wire.avro.Region;
import io.freshspot.wire.avro.Road;
import io.freshspot.wire.avro.RoadEnd;
import io.freshspot.wire.avro.Selection;
import io.freshspot.wire.avro.Waypoint;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/**
 * Walks, nearby roads, and roads' lengths, names and shapes, from the input topics to the outputs.
 */
class StreetsTest {
  private static final Instant T = START.minus(Duration.ofHours(1));
  private static final LinePoint NEAR_J1 = new LinePoint(48.8012, 2.3005);
  private static final LinePoint NEAR_J2 = new LinePoint(48.8018, 2.3005);

  @AutoClose private final TopologyFixture fixture = new TopologyFixture();

  private static Region.Builder town() {
    return TopologyFixture.town().setClock(ClockKind.MANUAL).setK(1).setWalkMeters(450);
  }

  private static Road.Builder between(int from, int to) {
    return Road.newBuilder(road("town", junction(from), junction(to), T));
  }

  /**
   * From j0: 300 m of A Street, 150 m of B Avenue, which is sent backwards, and two nameless roads.
   */
  private void sendMap() {
    fixture.send(
        between(0, 1).setMeters(300.0).setName("A Street").build(),
        between(2, 1)
            .setMeters(150.0)
            .setName("B Avenue")
            .setShape(List.of(NEAR_J2, NEAR_J1))
            .build(),
        between(2, 3).build(),
        between(3, 4).build());
  }

  private Selection selectAt(long seconds) {
    return fixture.send(refresh("town", T.plusSeconds(seconds))).afterRound("town");
  }

  private static LinePoint point(int number) {
    return new LinePoint(junction(number).getLat(), junction(number).getLon());
  }

  @Test
  void anAskKeepsItsStreetsLengthAndCourseThroughARestartAndAfterItsRoadCloses() {
    sendMap();
    fixture.send(town().setAskSeconds(600).build(), checkIn("a", T, junction(0)));
    selectAt(0);
    fixture.revive().send(checkIn("a", T.plusSeconds(1), junction(1)));
    ChosenHotspot underWay = selectAt(2).getHotspots().get(0);
    fixture.send(between(1, 2).setChange(Change.REMOVED).build());
    selectAt(3);

    assertThat(underWay.getMeters()).isEqualTo(150);
    assertThat(underWay.getPath()).map(Waypoint::getStreet).containsExactly("A Street", "B Avenue");
    assertThat(underWay.getPath().get(1).getShape()).containsExactly(NEAR_J1, NEAR_J2);
    List<Ask> asks = fixture.read(Topic.ASKS).subList(0, 2);
    assertThat(asks).map(Ask::getState).containsExactly(AskState.ASKED, AskState.WITHDRAWN);
    for (Ask ask : asks) {
      assertThat(ask.getMeters()).isEqualTo(450);
      assertThat(ask.getPath())
          .map(AskWaypoint::getStreet)
          .containsExactly(null, "A Street", "B Avenue");
      assertThat(ask.getLine()).containsExactly(point(0), point(1), NEAR_J1, NEAR_J2, point(2));
    }
  }

  @Test
  void anAskHasItsStreetsWhereTheMapReachesOutsideTheRegion() {
    sendMap();
    fixture.send(
        town().setWalkMeters(1000).setAskSeconds(600).setNorth(48.8035).build(),
        checkIn("a", T, junction(0)));
    selectAt(0);
    Ask ask = fixture.read(Topic.ASKS).get(0);

    // j4 lies outside, and the road to j3 is sensed from j2.
    assertThat(ask.getPath())
        .map(AskWaypoint::getStreet)
        .containsExactly(null, "A Street", "B Avenue");
    assertThat(ask.getMeters()).isEqualTo(450);
    assertThat(ask.getLine()).containsExactly(point(0), point(1), NEAR_J1, NEAR_J2, point(2));
  }

  @Test
  void aSelectionThatIsSentBeforeTheMapIsLoadedAgainStillHasItsStreets() {
    sendMap();
    fixture.send(between(1, 5).setMeters(900.0).build());
    fixture.send(
        town().setK(2).setWalkMeters(300).build(),
        checkIn("a", T, junction(0)),
        checkIn("b", T, junction(4)));
    assertThat(selectAt(0).getHotspots()).hasSize(2);
    Selection without = fixture.revive().send(forget("b", null)).afterRound("town");

    assertThat(without.getHotspots()).singleElement().returns(300.0, ChosenHotspot::getMeters);
    assertThat(without.getHotspots().get(0).getPath().get(1).getStreet()).isEqualTo("A Street");
  }

  @Test
  void ofTwoChangesWithOneTimeTheSameWinsInEitherOrder() {
    fixture.send(
        town().build(), checkIn("a", T, junction(0)), between(1, 2).build(), between(2, 3).build());
    fixture.send(between(0, 1).setName("A").build(), between(0, 1).setName("B").build());
    fixture.send(between(1, 2).setName("B").build(), between(1, 2).setName("A").build());

    assertThat(selectAt(0).getHotspots().get(0).getPath())
        .map(Waypoint::getStreet)
        .containsExactly(null, "B", "B");
  }

  @Test
  void withNearbyOnlyTheRoadsAroundAUserCount() {
    fixture.street("town").send(town().setWalkMeters(1000).build(), checkIn("a", T, junction(0)));
    double all = selectAt(0).getWelfare();
    fixture.send(town().setWalkMeters(1000).setNearbyMeters(250).build());

    assertThat(all).isGreaterThan(3);
    assertThat(selectAt(1).getWelfare()).isEqualTo(3);
  }

  @Test
  void walksAndNearbyWorkOnCells() {
    fixture.send(town().setMap(MapKind.CELLS).setWalkMeters(800).setNearbyMeters(2000).build());
    for (int i = 0; i < 20; i++) {
      fixture.send(checkIn("a", T.minusSeconds(20 - i), new RoadEnd("", 48.8 + i * 0.0005, 2.3)));
    }
    ChosenHotspot hotspot = selectAt(0).getHotspots().get(0);

    assertThat(hotspot.getPath()).hasSize(3);
    assertThat(hotspot.getMeters()).isCloseTo(650, within(100.0));
  }

  @Test
  void valuesPastTheirLimitsAreDeadLettersThatNameThem() {
    fixture.send(
        town().setWalkMeters(5001).build(),
        town().setNearbyMeters(50_001).build(),
        between(0, 1).setMeters(Double.NaN).build(),
        between(0, 1).setName("x".repeat(257)).build(),
        between(0, 1).setShape(Collections.nCopies(1001, NEAR_J1)).build(),
        between(0, 1).setShape(List.of(new LinePoint(91.0, 0.0))).build());

    assertThat(fixture.read(Topic.DEAD_LETTERS))
        .map(DeadLetter::toString)
        .zipSatisfy(
            List.of(
                "0 to 5000", "0 to 50000", "meters is NaN", "0 to 256", "0 to 1000", "-90 to 90"),
            (letter, limit) -> assertThat(letter).contains(limit));
  }

  @Test
  void theLongestIdsNamesAndShapesLeaveEveryRecordUnderAMegabyte() {
    List<LinePoint> bends =
        IntStream.range(0, 1000)
            .mapToObj(i -> new LinePoint(48.8 + i * 1e-6, 2.3 + i % 2 * 1e-4))
            .toList();
    int streets = 8;
    int roads = 200;
    fixture.send(town().setK(streets).setWalkMeters(5000).setAskSeconds(600).build());
    for (int street = 0; street < streets; street++) {
      fixture.send(checkIn("u" + street, T, longNamed(street, 0)));
      for (int i = 0; i < roads; i++) {
        fixture.send(
            Road.newBuilder(road("town", longNamed(street, i), longNamed(street, i + 1), T))
                .setMeters(1.0)
                .setName(street == 0 ? "n".repeat(256) : null)
                .setShape(i < 10 ? bends : null)
                .build());
      }
    }
    fixture.send(refresh("town", T)).pass(Duration.ofSeconds(5));

    var selection = fixture.raw(fixture.cluster.name(Topic.HOTSPOTS)).get(0);
    List<ChosenHotspot> hotspots =
        fixture
            .cluster
            .codec(Topic.HOTSPOTS)
            .decode(selection.value(), selection.headers())
            .getHotspots();
    assertThat(hotspots)
        .hasSize(streets)
        .allMatch(hotspot -> hotspot.getPath().size() == 1500 / streets);
    assertThat(selection.value().length).isBetween(500_000, 700_000);
    assertThat(fixture.raw(fixture.cluster.name(Topic.ASKS)))
        .hasSize(streets)
        .allMatch(ask -> ask.value().length < 150_000);
  }

  private static RoadEnd longNamed(int street, int number) {
    return new RoadEnd(
        "%0256d".formatted(1000 * street + number), 48.8 + number * 1e-5, 2.3 + street * 5e-4);
  }
}
