package io.freshspot.stream.regions;

import static io.freshspot.stream.TopologyFixture.START;
import static io.freshspot.stream.TopologyFixture.junction;
import static io.freshspot.stream.TopologyFixture.town;
import static io.freshspot.testing.Events.checkIn;
import static io.freshspot.testing.Events.friends;
import static io.freshspot.testing.Events.refresh;
import static io.freshspot.testing.Events.region;
import static io.freshspot.testing.Events.road;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.stream.TopologyFixture;
import io.freshspot.stream.messages.CheckInDetails;
import io.freshspot.stream.messages.EventBatch;
import io.freshspot.stream.messages.UserEvent;
import io.freshspot.stream.store.BinaryWriter;
import io.freshspot.stream.store.StoredFormat;
import io.freshspot.stream.task.StageProcessor;
import io.freshspot.wire.InternalTopic;
import io.freshspot.wire.avro.Change;
import io.freshspot.wire.avro.Circle;
import io.freshspot.wire.avro.ClockKind;
import io.freshspot.wire.avro.MapKind;
import io.freshspot.wire.avro.Profile;
import io.freshspot.wire.avro.Road;
import io.freshspot.wire.avro.RoadEnd;
import io.freshspot.wire.avro.RoadsOfInterest;
import io.freshspot.wire.avro.Selection;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/**
 * No region, user or record holds up another. A job that is held stands for one that takes long.
 * {@code LiveCityWorkTest} counts the work inside such jobs.
 */
class NeighboursTest {
  private static final RoadEnd FAR = new RoadEnd("far", 10.0, 10.0);

  @AutoClose private final TopologyFixture fixture = new TopologyFixture().street("town");

  private List<Selection> selections(String region) {
    return fixture.selections().stream().filter(each -> each.getRegion().equals(region)).toList();
  }

  /** Holds the first job that comes, and no other. */
  private void holdNextJob() {
    fixture.holdsJob =
        () -> {
          fixture.holdsJob = () -> false;
          return true;
        };
  }

  /** Gives the town one more user each second, and tells how many selections it published. */
  private int townSelectionsIn(int seconds) {
    for (int second = 0; second < seconds; second++) {
      fixture.send(checkIn("at " + fixture.now(), fixture.now(), junction(second % 10)));
      IntStream.range(0, 10).forEach(tick -> fixture.advance(StageProcessor.TICK));
    }
    return selections("town").size();
  }

  @Test
  void aRoundWorksOnTheCityAsItWasAtItsStartHoweverManyFriendshipsCome() {
    fixture.send(town().setSocialHops(3).setClock(ClockKind.MANUAL).build());
    IntStream.range(0, 10).forEach(j -> fixture.send(checkIn("u" + j, START, junction(j))));
    double alone = fixture.send(refresh("town", START)).afterRound("town").getBaseline();

    holdNextJob();
    fixture.send(refresh("town", START)).pass(Duration.ofSeconds(1));
    for (int j = 1; j < 10; j++) {
      fixture.send(friends("u0", "u" + j, START)).pass(Duration.ofSeconds(1));
    }
    assertThat(fixture.selections()).isEmpty();
    assertThat(fixture.releaseJobs()).as("the one round, never restarted").isEqualTo(1);

    assertThat(fixture.afterRound("town"))
        .extracting(Selection::getSequence, Selection::getBaseline)
        .containsExactly(2L, alone);
    assertThat(fixture.send(refresh("town", START)).afterRound("town").getBaseline()).isEqualTo(9);
  }

  @Test
  void aTownKeepsItsPaceBesideARoundThatDoesNotEnd() {
    fixture.send(
        town().setEverySeconds(1).build(),
        region("heavy", 10, 10).setMap(MapKind.CELLS).setClock(ClockKind.MANUAL).build(),
        checkIn("there", START, FAR));
    fixture.afterRound("town");
    int alone = townSelectionsIn(20);

    // The town has no change and no round due just now, so the next job is the other's.
    fixture.advance(Duration.ofSeconds(1));
    fixture.selections();
    holdNextJob();
    fixture.send(refresh("heavy", START)).advance(StageProcessor.TICK);

    assertThat(townSelectionsIn(20)).isEqualTo(alone).isEqualTo(20);
    assertThat(fixture.releaseJobs()).isEqualTo(1);
    fixture.advance(StageProcessor.TICK);
    assertThat(selections("heavy")).hasSize(1);
  }

  @Test
  void aProfileIsOnlyQueuedByTheStreamThreadAndCountedInTheRound() {
    fixture.send(
        town().build(), checkIn("a", START, junction(1)), checkIn("b", START, junction(8)));
    double before = fixture.afterRound("town").getBaseline();
    holdNextJob();
    fixture.send(refresh("town", null)).pass(Duration.ZERO).selections();

    List<Circle> circles =
        IntStream.range(0, 100).mapToObj(i -> new Circle(10.0, (double) i, 50_000.0)).toList();
    fixture.send(new Profile("a", true, new RoadsOfInterest(List.of(), circles), START));

    assertThat(fixture.releaseJobs()).isEqualTo(1);
    assertThat(fixture.pass(Duration.ZERO).selections())
        .as("of the round that had begun, whose city the profile did not touch")
        .first()
        .extracting(Selection::getBaseline)
        .isEqualTo(before);
    assertThat(fixture.afterRound("town").getBaseline()).isEqualTo(before / 2);
  }

  @Test
  void aRegionWhoseEventsArePromptGoesOnWhileTheServiceIsBehindElsewhere() {
    fixture.send(
        town().setEverySeconds(1).setFreshSeconds(30).build(),
        checkIn("quiet", fixture.now(), junction(0)));
    fixture.afterRound("town");
    fixture.dependencies.gate().readUpTo(fixture.now().toEpochMilli());

    assertThat(townSelectionsIn(60)).isEqualTo(60);

    // The selections since have later times, which must not pass for the last expiry.
    fixture.revive().send(refresh("town", null));
    assertThat(fixture.afterRound("town").getUsers())
        .as("whose next check-in may be in the backlog")
        .isEqualTo(61);
    fixture.dependencies.gate().readUpTo(Long.MAX_VALUE);
    assertThat(fixture.afterRound("town").getUsers()).isLessThan(30);
  }

  @Test
  void onlyTheRegionWhoseEventsComeLateIsHeld() {
    fixture.send(
        town().setEverySeconds(1).build(),
        region("late", 10, 10).setMap(MapKind.CELLS).setEverySeconds(1).build());
    fixture.afterRound("town");
    fixture.dependencies.gate().readUpTo(fixture.now().toEpochMilli());
    fixture.pass(Duration.ofMinutes(1));

    for (int second = 0; second < 10; second++) {
      fixture.sendAt(fixture.now().minusSeconds(30), checkIn("late" + second, START, FAR));
      fixture
          .send(checkIn("prompt" + second, START, junction(second)))
          .advance(Duration.ofSeconds(1));
    }

    assertThat(fixture.selections()).map(Selection::getRegion).hasSize(10).containsOnly("town");
    assertThat(fixture.afterRound("late").getUsers()).isEqualTo(10);
  }

  @Test
  void aLateEventDoesNotHoldTheRegionOfAnotherInItsBatch() {
    fixture.send(
        town().setEverySeconds(1).build(),
        region("late", 10, 10).setMap(MapKind.CELLS).setEverySeconds(1).build());
    fixture.afterRound("town");
    fixture.dependencies.gate().readUpTo(0);
    long now = fixture.now().toEpochMilli();
    BinaryWriter events = BinaryWriter.key();
    checkedIn("late", FAR, now - 30_000).write(events);
    checkedIn("prompt", junction(1), now).write(events);
    byte[] batch =
        EventBatch.bytes(StoredFormat.BY_USER_EVENT, now - 30_000, events.bytes(), events.size());

    fixture.sendRaw(
        fixture.cluster.name(InternalTopic.BY_USER),
        new TestRecord<>("late".getBytes(UTF_8), batch, fixture.now()));
    fixture.advance(Duration.ofSeconds(1));

    assertThat(fixture.selections()).map(Selection::getRegion).containsExactly("town");
  }

  private static EventBatch.ForUser checkedIn(String user, RoadEnd at, long sentAt) {
    return new EventBatch.ForUser(
        user,
        sentAt,
        new UserEvent.CheckedIn(CheckInDetails.of(checkIn(user, START, at)), sentAt, 0));
  }

  @Test
  void aChangedRoadTakesOneSliceWhereReadingTheMapTakesSeveral() {
    fixture.send(town().setClock(ClockKind.MANUAL).build(), checkIn("a", START, junction(1)));
    IntStream.range(10, 3100)
        .forEach(j -> fixture.send(road("town", junction(j), junction(j + 1), START)));
    fixture.tinySlices = true;
    fixture.revive().send(refresh("town", START));
    assertThat(ticksUntilSelection()).isGreaterThan(3);

    Road closed = road("town", junction(1), junction(2), START.plusSeconds(1));
    closed.setChange(Change.REMOVED);
    fixture.send(closed, refresh("town", START));

    assertThat(ticksUntilSelection()).isEqualTo(1);
    assertThat(fixture.afterRound("town").getBaseline()).isEqualTo(1);
  }

  @Test
  void aStandbyTakesOverInOneSliceWhereLoadingTakesSeveral() {
    fixture.send(town().setClock(ClockKind.MANUAL).build());
    IntStream.range(0, 2100).forEach(u -> fixture.send(checkIn("u" + u, START, junction(u % 10))));
    fixture.tinySlices = true;
    fixture.revive().send(refresh("town", START));
    assertThat(ticksUntilSelection()).isGreaterThan(2);

    fixture.asStandby = true;
    IntStream.range(0, 2).forEach(step -> fixture.standbys.work(fixture.now().toEpochMilli()));
    assertThat(fixture.standbys.readyRegions()).isEqualTo(1);
    fixture.send(checkIn("since", START, junction(1))).revive().send(refresh("town", START));

    assertThat(ticksUntilSelection()).isEqualTo(1);
    assertThat(fixture.afterRound("town").getUsers()).isEqualTo(2101);
  }

  private int ticksUntilSelection() {
    int ticks = 0;
    for (; ticks < 100 && fixture.selections().isEmpty(); ticks++) {
      fixture.advance(StageProcessor.TICK);
    }
    return ticks;
  }
}
