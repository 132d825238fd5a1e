package io.freshspot.stream.regions;

import static io.freshspot.testing.Events.checkIn;
import static io.freshspot.testing.Events.friends;
import static io.freshspot.testing.Events.refresh;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.freshspot.stream.TopologyFixture;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.Broadcast;
import io.freshspot.wire.avro.CheckIn;
import io.freshspot.wire.avro.ChosenHotspot;
import io.freshspot.wire.avro.ClockKind;
import io.freshspot.wire.avro.MapKind;
import io.freshspot.wire.avro.Selection;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class RoundsTest {
  private static final Instant T = TopologyFixture.START;

  @AutoClose private final TopologyFixture fixture = new TopologyFixture();

  private static List<String> users(Selection selection) {
    return selection.getHotspots().stream().map(ChosenHotspot::getUser).toList();
  }

  private void threeUsers() {
    fixture
        .street("town")
        .send(
            checkIn("a", T, TopologyFixture.junction(1)),
            checkIn("b", T, TopologyFixture.junction(4)),
            checkIn("c", T, TopologyFixture.junction(7)));
  }

  @Test
  void threeCheckInsThenSilenceGiveASelectionAndLaterAnEmptyOne() {
    fixture.send(TopologyFixture.town().setFreshSeconds(60).build());
    threeUsers();
    fixture.pass(Duration.ofSeconds(1)).pass(Duration.ofSeconds(20));
    assertThat(fixture.selections())
        .singleElement()
        .satisfies(
            first -> {
              assertThat(first.getSequence()).isEqualTo(1);
              assertThat(first.getBaseline()).isEqualTo(2);
              assertThat(first.getWelfare()).isCloseTo(6, within(1e-9));
              assertThat(first.getAdded()).containsExactly("a", "b", "c");
            });

    assertThat(fixture.pass(Duration.ofSeconds(60)).selections())
        .singleElement()
        .satisfies(
            empty -> {
              assertThat(empty.getSequence()).isEqualTo(2);
              assertThat(empty.getUsers()).isZero();
              assertThat(empty.getHotspots()).isEmpty();
              assertThat(empty.getRemoved()).containsExactly("a", "b", "c");
            });
  }

  @Test
  void anEmptyRegionPublishesOnceAndThenOnlyWhenAsked() {
    fixture
        .send(TopologyFixture.town().build())
        .pass(Duration.ofSeconds(1))
        .pass(Duration.ofMinutes(1));
    assertThat(fixture.selections()).hasSize(1);
    fixture.send(refresh("town", null), refresh(null, null)).pass(Duration.ofSeconds(1));
    assertThat(fixture.selections()).extracting(Selection::getSequence).containsExactly(2L, 3L);
  }

  @Test
  void aManualRegionSelectsOnlyAsOfEachRefreshEvenOneThatCameFirst() {
    Instant later = T.plusSeconds(100);
    fixture.send(refresh("town", T));
    threeUsers();
    fixture.send(TopologyFixture.town().setClock(ClockKind.MANUAL).setFreshSeconds(100).build());
    assertThat(fixture.pass(Duration.ofDays(1)).selections())
        .extracting(Selection::getTime)
        .containsExactly(T);

    fixture.send(refresh("town", later.minusMillis(1)), refresh("town", later)).revive();
    assertThat(fixture.pass(Duration.ofSeconds(1)).selections())
        .extracting(Selection::getUsers)
        .containsExactly(3, 0);
  }

  @Test
  void expiryKeepsHerFriendsForHerNextCheckIn() {
    fixture.send(TopologyFixture.town().setFreshSeconds(60).build(), friends("a", "b", T));
    threeUsers();
    assertThat(fixture.pass(Duration.ofMinutes(2)).afterRound("town").getUsers()).isZero();
    fixture.send(
        checkIn("a", fixture.now(), TopologyFixture.junction(1)),
        checkIn("b", fixture.now(), TopologyFixture.junction(4)));
    assertThat(fixture.afterRound("town").getBaseline()).isEqualTo(4);
  }

  @Test
  void aHotspotStaysWhenAnEqualWithASmallerIdComesEvenAfterARevival() {
    fixture
        .send(TopologyFixture.town().setK(1).build(), checkIn("z", T, TopologyFixture.junction(2)))
        .street("town");
    fixture.send(checkIn("y", T, TopologyFixture.junction(0)));
    assertThat(users(fixture.afterRound("town"))).containsExactly("z");
    Selection next =
        fixture.revive().send(checkIn("a", T, TopologyFixture.junction(6))).afterRound("town");
    assertThat(next.getUsers()).isEqualTo(3);
    assertThat(users(next)).containsExactly("z");
    assertThat(next.getAdded()).isEmpty();
  }

  @Test
  void aRevivedTaskHasOneTimerAndRepeatsNothing() {
    fixture.send(TopologyFixture.town().build());
    threeUsers();
    fixture.afterRound("town");
    fixture.revive().revive().revive().slices = 0;
    fixture.advance(Duration.ofSeconds(10));
    assertThat(fixture.slices).as("one slice for each of three stages").isEqualTo(3);
    assertThat(fixture.pass(Duration.ofSeconds(10)).selections()).isEmpty();
  }

  @Test
  void aBacklogHoldsExpiryBackSoThatHotspotsStay() {
    fixture.send(TopologyFixture.town().setFreshSeconds(60).build());
    threeUsers();
    fixture.afterRound("town");
    fixture.dependencies.gate().readUpTo(fixture.now().toEpochMilli());

    assertThat(fixture.pass(Duration.ofHours(1)).selections()).isEmpty();
    fixture.send(
        checkIn("a", fixture.now(), TopologyFixture.junction(1)),
        checkIn("b", fixture.now(), TopologyFixture.junction(4)));
    fixture.dependencies.gate().readUpTo(fixture.now().toEpochMilli());
    assertThat(fixture.pass(Duration.ofSeconds(1)).selections())
        .singleElement()
        .satisfies(next -> assertThat(next.getRemoved()).containsExactly("c"));
  }

  @Test
  void aBacklogHoldsRoundsBackOnlyUpToTheLimit() {
    fixture.dependencies.gate().readUpTo(0);
    fixture.send(TopologyFixture.town().build()).pass(Duration.ofSeconds(1));
    assertThat(fixture.pass(Duration.ofSeconds(290)).selections()).isEmpty();
    assertThat(fixture.pass(Duration.ofSeconds(10)).selections()).hasSize(1);
  }

  @Test
  void newSettingsTakeEffectWithoutLosingTheCity() {
    fixture.send(TopologyFixture.town().build(), friends("a", "b", T), friends("b", "c", T));
    threeUsers();
    assertThat(fixture.afterRound("town").getBaseline()).isEqualTo(14.0 / 3);
    assertThat(users(fixture.send(TopologyFixture.town().setK(1).build()).afterRound("town")))
        .hasSize(1);
    assertThat(
            fixture
                .send(TopologyFixture.town().setSocialHops(2).build())
                .afterRound("town")
                .getBaseline())
        .isEqualTo(6);
  }

  @Test
  void adjustedGpsGivesWayToGpsWhereAJunctionHasNobody() {
    fixture.send(TopologyFixture.town().setAlgorithm("adjusted-gps").setHops(1).setK(1).build());
    threeUsers();
    assertThat(fixture.afterRound("town").getHotspots().get(0).getPath()).hasSize(2);
  }

  @Test
  void onlyNewCheckInsOfCurrentHotspotsAreBroadcast() {
    fixture.send(TopologyFixture.town().setK(1).build());
    threeUsers();
    assertThat(users(fixture.afterRound("town"))).containsExactly("a");
    CheckIn seen = new CheckIn("a", fixture.now(), 48.801, 2.3, "café", "a queue", null);
    fixture
        .revive()
        .send(
            seen,
            seen,
            checkIn("a", T.plusSeconds(1), TopologyFixture.junction(2)),
            checkIn("b", fixture.now(), TopologyFixture.junction(4)));
    assertThat(fixture.read(Topic.BROADCASTS))
        .containsExactly(
            new Broadcast(
                "town", "a", seen.getTime(), 48.801, 2.3, "café", "a queue", null, List.of()));
  }

  @Test
  void aRegionWithoutAMapGrowsOneFromAllCheckInsEvenOutdatedOnes() {
    fixture.send(TopologyFixture.town().setMap(MapKind.CELLS).setHops(2).build());
    fixture.send(
        checkIn("a", T, TopologyFixture.junction(0)),
        checkIn("b", T, TopologyFixture.junction(20)));
    assertThat(fixture.afterRound("town").getBaseline()).as("two lone cells").isZero();
    for (int j = 1; j < 20; j++) {
      fixture.send(checkIn("a", T.minusSeconds(j), TopologyFixture.junction(j)));
    }
    Selection grown = fixture.afterRound("town");
    assertThat(grown.getHotspots()).hasSize(2).allSatisfy(h -> assertThat(h.getPath()).hasSize(3));
    assertThat(fixture.revive().afterRound("town")).isEqualTo(grown);
  }
}
