package io.freshspot.stream;

import static io.freshspot.testing.Events.checkIn;
import static io.freshspot.testing.Events.friends;
import static io.freshspot.testing.Events.refresh;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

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
  private static final Instant T = Rig.START;

  @AutoClose private final Rig rig = new Rig();

  private static List<String> users(Selection selection) {
    return selection.getHotspots().stream().map(ChosenHotspot::getUser).toList();
  }

  private void threeUsers() {
    rig.street("town")
        .send(
            checkIn("a", T, Rig.junction(1)),
            checkIn("b", T, Rig.junction(4)),
            checkIn("c", T, Rig.junction(7)));
  }

  @Test
  void threeCheckInsThenSilenceGiveASelectionAndLaterAnEmptyOne() {
    rig.send(Rig.town().setFreshSeconds(60).build());
    threeUsers();
    rig.pass(Duration.ofSeconds(1)).pass(Duration.ofSeconds(20));
    assertThat(rig.selections())
        .singleElement()
        .satisfies(
            first -> {
              assertThat(first.getSequence()).isEqualTo(1);
              assertThat(first.getBaseline()).isEqualTo(2);
              assertThat(first.getWelfare()).isCloseTo(6, within(1e-9));
              assertThat(first.getAdded()).containsExactly("a", "b", "c");
            });

    assertThat(rig.pass(Duration.ofSeconds(60)).selections())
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
    rig.send(Rig.town().build()).pass(Duration.ofSeconds(1)).pass(Duration.ofMinutes(1));
    assertThat(rig.selections()).hasSize(1);
    rig.send(refresh("town", null), refresh(null, null)).pass(Duration.ofSeconds(1));
    assertThat(rig.selections()).extracting(Selection::getSequence).containsExactly(2L, 3L);
  }

  @Test
  void aManualRegionSelectsOnlyAsOfEachRefreshEvenOneThatCameFirst() {
    Instant later = T.plusSeconds(100);
    rig.send(refresh("town", T));
    threeUsers();
    rig.send(Rig.town().setClock(ClockKind.MANUAL).setFreshSeconds(100).build());
    assertThat(rig.pass(Duration.ofDays(1)).selections())
        .extracting(Selection::getTime)
        .containsExactly(T);

    rig.send(refresh("town", later.minusMillis(1)), refresh("town", later)).revive();
    assertThat(rig.pass(Duration.ofSeconds(1)).selections())
        .extracting(Selection::getUsers)
        .containsExactly(3, 0);
  }

  @Test
  void expiryKeepsHerFriendsForHerNextCheckIn() {
    rig.send(Rig.town().setFreshSeconds(60).build(), friends("a", "b", T));
    threeUsers();
    assertThat(rig.pass(Duration.ofMinutes(2)).afterRound("town").getUsers()).isZero();
    rig.send(checkIn("a", rig.now(), Rig.junction(1)), checkIn("b", rig.now(), Rig.junction(4)));
    assertThat(rig.afterRound("town").getBaseline()).isEqualTo(4);
  }

  @Test
  void aHotspotStaysWhenAnEqualWithASmallerIdComesEvenAfterARevival() {
    rig.send(Rig.town().setK(1).build(), checkIn("z", T, Rig.junction(2))).street("town");
    rig.send(checkIn("y", T, Rig.junction(0)));
    assertThat(users(rig.afterRound("town"))).containsExactly("z");
    Selection next = rig.revive().send(checkIn("a", T, Rig.junction(6))).afterRound("town");
    assertThat(next.getUsers()).isEqualTo(3);
    assertThat(users(next)).containsExactly("z");
    assertThat(next.getAdded()).isEmpty();
  }

  @Test
  void aRevivedTaskHasOneTimerAndRepeatsNothing() {
    rig.send(Rig.town().build());
    threeUsers();
    rig.afterRound("town");
    rig.revive().revive().revive().slices = 0;
    rig.advance(Duration.ofSeconds(10));
    assertThat(rig.slices).as("one slice for each of three stages").isEqualTo(3);
    assertThat(rig.pass(Duration.ofSeconds(10)).selections()).isEmpty();
  }

  @Test
  void aBacklogHoldsExpiryBackSoThatHotspotsStay() {
    rig.send(Rig.town().setFreshSeconds(60).build());
    threeUsers();
    rig.afterRound("town");
    rig.shared.hold().readUpTo(rig.now().toEpochMilli());

    assertThat(rig.pass(Duration.ofHours(1)).selections()).isEmpty();
    rig.send(checkIn("a", rig.now(), Rig.junction(1)), checkIn("b", rig.now(), Rig.junction(4)));
    rig.shared.hold().readUpTo(rig.now().toEpochMilli());
    assertThat(rig.pass(Duration.ofSeconds(1)).selections())
        .singleElement()
        .satisfies(next -> assertThat(next.getRemoved()).containsExactly("c"));
  }

  @Test
  void aBacklogHoldsRoundsBackOnlyUpToTheLimit() {
    rig.shared.hold().readUpTo(0);
    rig.send(Rig.town().build()).pass(Duration.ofSeconds(1));
    assertThat(rig.pass(Duration.ofSeconds(290)).selections()).isEmpty();
    assertThat(rig.pass(Duration.ofSeconds(10)).selections()).hasSize(1);
  }

  @Test
  void newSettingsTakeEffectWithoutLosingTheCity() {
    rig.send(Rig.town().build(), friends("a", "b", T), friends("b", "c", T));
    threeUsers();
    assertThat(rig.afterRound("town").getBaseline()).isEqualTo(14.0 / 3);
    assertThat(users(rig.send(Rig.town().setK(1).build()).afterRound("town"))).hasSize(1);
    assertThat(rig.send(Rig.town().setSocialHops(2).build()).afterRound("town").getBaseline())
        .isEqualTo(6);
  }

  @Test
  void adjustedGpsGivesWayToGpsWhereAJunctionHasNobody() {
    rig.send(Rig.town().setAlgorithm("adjusted-gps").setHops(1).setK(1).build());
    threeUsers();
    assertThat(rig.afterRound("town").getHotspots().get(0).getPath()).hasSize(2);
  }

  @Test
  void onlyNewCheckInsOfCurrentHotspotsAreBroadcast() {
    rig.send(Rig.town().setK(1).build());
    threeUsers();
    assertThat(users(rig.afterRound("town"))).containsExactly("a");
    CheckIn seen = new CheckIn("a", rig.now(), 48.801, 2.3, "café", "a queue");
    rig.revive()
        .send(
            seen,
            seen,
            checkIn("a", T.plusSeconds(1), Rig.junction(2)),
            checkIn("b", rig.now(), Rig.junction(4)));
    assertThat(rig.read(Topic.BROADCASTS))
        .containsExactly(
            new Broadcast("town", "a", seen.getTime(), 48.801, 2.3, "café", "a queue"));
  }

  @Test
  void aRegionWithoutAMapGrowsOneFromAllCheckInsEvenOutdatedOnes() {
    rig.send(Rig.town().setMap(MapKind.CELLS).setHops(2).build());
    rig.send(checkIn("a", T, Rig.junction(0)), checkIn("b", T, Rig.junction(20)));
    assertThat(rig.afterRound("town").getBaseline()).as("two lone cells").isZero();
    for (int j = 1; j < 20; j++) {
      rig.send(checkIn("a", T.minusSeconds(j), Rig.junction(j)));
    }
    Selection grown = rig.afterRound("town");
    assertThat(grown.getHotspots()).hasSize(2).allSatisfy(h -> assertThat(h.getPath()).hasSize(3));
    assertThat(rig.revive().afterRound("town")).isEqualTo(grown);
  }
}
