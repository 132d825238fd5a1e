package io.freshspot.stream.regions;

import static io.freshspot.stream.TopologyFixture.START;
import static io.freshspot.stream.TopologyFixture.junction;
import static io.freshspot.testing.Events.checkIn;
import static io.freshspot.testing.Events.forget;
import static io.freshspot.testing.Events.refresh;
import static io.freshspot.testing.Events.road;
import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.stream.TopologyFixture;
import io.freshspot.stream.task.TopologyNames;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.Ask;
import io.freshspot.wire.avro.AskState;
import io.freshspot.wire.avro.Broadcast;
import io.freshspot.wire.avro.Change;
import io.freshspot.wire.avro.ChosenHotspot;
import io.freshspot.wire.avro.ClockKind;
import io.freshspot.wire.avro.Decline;
import io.freshspot.wire.avro.Profile;
import io.freshspot.wire.avro.Region;
import io.freshspot.wire.avro.Road;
import io.freshspot.wire.avro.RoadEnd;
import io.freshspot.wire.avro.Selection;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What happens between a round's start and its result. "someone" stands at j0. */
class RoundUnderWayTest {
  private static final Instant LATER = START.plusSeconds(1);

  @AutoClose private final TopologyFixture fixture = new TopologyFixture().street("town");

  private static Region.Builder town(int askSeconds) {
    return TopologyFixture.town().setClock(ClockKind.MANUAL).setHops(3).setAskSeconds(askSeconds);
  }

  private void start(int askSeconds) {
    fixture
        .send(town(askSeconds).build(), checkIn("someone", START, junction(0)))
        .pass(Duration.ofSeconds(1));
  }

  private Selection roundWith(SpecificRecord... meanwhile) {
    fixture.holdsJob = () -> true;
    fixture
        .send(refresh("town", START))
        .pass(Duration.ofSeconds(1))
        .send(meanwhile)
        .pass(Duration.ofSeconds(1));
    fixture.holdsJob = () -> false;
    assertThat(fixture.releaseJobs()).isPositive();
    return fixture.afterRound("town");
  }

  private List<AskState> asks() {
    return fixture.read(Topic.ASKS).stream().map(Ask::getState).toList();
  }

  @ParameterizedTest
  @CsvSource({"0, optOut", "0, leave", "0, forget", "600, optOut", "600, leave", "600, forget"})
  void oneWhoWithdrawsIsNeitherPickedNorAskedNorBroadcast(int askSeconds, String how) {
    start(askSeconds);
    Selection selection =
        roundWith(
            switch (how) {
              case "optOut" -> new Profile("someone", false, null, LATER);
              case "leave" -> checkIn("someone", LATER, new RoadEnd("", 10.0, 10.0));
              default -> forget("someone", LATER);
            });

    assertThat(selection.getUsers()).as("as at the round's start").isEqualTo(1);
    assertThat(selection.getHotspots()).isEmpty();
    assertThat(selection.getWelfare()).isEqualTo(selection.getBaseline());
    assertThat(asks()).isEmpty();
    if (!how.equals("optOut")) {
      assertThat(fixture.storesHolding("someone")).containsOnly(TopologyNames.USER_RECORDS);
    }
    fixture.send(checkIn("someone", fixture.now(), junction(1)));
    assertThat(fixture.read(Topic.BROADCASTS)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anAskThatEndsIsNotMadeAgain(boolean declines) {
    start(600);
    roundWith();

    Selection selection =
        roundWith(
            declines
                ? new Decline("someone", null, LATER)
                : checkIn("someone", LATER, junction(3)));

    assertThat(selection.getHotspots()).isEmpty();
    assertThat(asks())
        .containsExactly(AskState.ASKED, declines ? AskState.DECLINED : AskState.DONE);
  }

  @Test
  void aHotspotIsBroadcastMeanwhileAndKeepsHerAsk() {
    start(600);
    String ask = roundWith().getHotspots().get(0).getAsk();

    Selection selection = roundWith(checkIn("someone", LATER, junction(1)));

    assertThat(selection.getHotspots()).map(ChosenHotspot::getAsk).containsExactly(ask);
    assertThat(fixture.read(Topic.BROADCASTS)).map(Broadcast::getAsk).containsExactly(ask);
  }

  @Test
  void nobodyIsAskedAlongARoadThatHasClosed() {
    start(600);
    Road closed = road("town", junction(1), junction(2), LATER);
    closed.setChange(Change.REMOVED);

    assertThat(roundWith(closed).getHotspots()).isEmpty();
    assertThat(asks()).isEmpty();
  }

  @Test
  void newSettingsAnswerTheRefreshInPlaceOfTheOld() {
    start(0);

    Selection selection = roundWith(town(0).setHops(1).build());

    assertThat(selection.getSequence()).isEqualTo(1);
    assertThat(selection.getHotspots().get(0).getPath()).hasSize(2);
  }

  @Test
  void aCheckInThatWaitsForTheMapIsBroadcastEvenIfTheRoundReplacesHer() {
    fixture.send(
        town(0).setK(1).setHops(0).setHalfLifeSeconds(600).build(),
        checkIn("someone", START, junction(0)),
        checkIn("third", START, junction(9)));
    roundWith();
    fixture.send(checkIn("better", START, junction(5))).revive();

    Selection selection = roundWith(checkIn("someone", LATER, junction(0)));

    assertThat(selection.getRemoved()).containsExactly("someone");
    assertThat(fixture.read(Topic.BROADCASTS)).map(Broadcast::getUser).containsExactly("someone");
  }

  @Test
  void answersThatWaitOneBehindTheOtherAreAllTakenBeforeTheAskExpires() {
    start(600);
    roundWith();
    fixture.holdsJob = () -> true;
    fixture.revive().send(checkIn("someone", LATER, junction(1))).pass(Duration.ofSeconds(1));
    fixture.send(
        checkIn("someone", LATER.plusSeconds(1), junction(3)),
        refresh("town", START.plusSeconds(5000)));
    fixture.holdsJob = () -> false;
    fixture.releaseJobs();
    fixture.afterRound("town");

    assertThat(asks()).startsWith(AskState.ASKED, AskState.DONE);
  }

  @Test
  void moreChangesThanMayWaitLoadTheCityAgainOnceTheRoundHasEnded() {
    start(0);

    Selection selection =
        roundWith(
            IntStream.rangeClosed(1, TopologyFixture.MOST_QUEUED_CHANGES + 1)
                .mapToObj(i -> road("town", junction(0), junction(10 + i), START))
                .toArray(SpecificRecord[]::new));

    assertThat(selection.getSequence()).isEqualTo(1);
    assertThat(selection.getBaseline()).as("as at the round's start").isEqualTo(1);
    assertThat(roundWith().getBaseline()).isEqualTo(TopologyFixture.MOST_QUEUED_CHANGES + 2);
  }

  @Test
  void aStandbyThatTakesOverSnapsToTheRoadsThatCameAfterItsLastCount() {
    start(600);
    fixture.asStandby = true;
    IntStream.range(0, 2).forEach(step -> fixture.standbys.work(fixture.now().toEpochMilli()));
    assertThat(fixture.standbys.readyRegions()).isEqualTo(1);
    fixture.send(
        road("town", junction(30), junction(31), START),
        road("town", junction(31), junction(32), START),
        checkIn("someone", START.plusMillis(1), junction(30)));
    fixture.send(refresh("town", START)).pass(Duration.ZERO);

    fixture.holdsJob = () -> true;
    fixture.revive().send(checkIn("someone", LATER, junction(32)));
    fixture.holdsJob = () -> false;
    fixture.releaseJobs();
    fixture.afterRound("town");

    assertThat(fixture.read(Topic.BROADCASTS)).flatMap(Broadcast::getRoads).hasSize(2);
  }
}
