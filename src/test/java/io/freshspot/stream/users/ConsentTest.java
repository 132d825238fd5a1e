package io.freshspot.stream.users;

import static io.freshspot.stream.TopologyFixture.START;
import static io.freshspot.stream.TopologyFixture.junction;
import static io.freshspot.testing.Events.checkIn;
import static io.freshspot.testing.Events.forget;
import static io.freshspot.testing.Events.friends;
import static io.freshspot.testing.Events.refresh;
import static io.freshspot.testing.Events.unfriend;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import io.freshspot.stream.TopologyFixture;
import io.freshspot.stream.task.TopologyNames;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.Broadcast;
import io.freshspot.wire.avro.CheckIn;
import io.freshspot.wire.avro.ChosenHotspot;
import io.freshspot.wire.avro.ClockKind;
import io.freshspot.wire.avro.Command;
import io.freshspot.wire.avro.DeadLetter;
import io.freshspot.wire.avro.Erasure;
import io.freshspot.wire.avro.Friendship;
import io.freshspot.wire.avro.NamedRoad;
import io.freshspot.wire.avro.Profile;
import io.freshspot.wire.avro.Region;
import io.freshspot.wire.avro.RoadEnd;
import io.freshspot.wire.avro.RoadsOfInterest;
import io.freshspot.wire.avro.Selection;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Opt-outs and erasure. "her" is the only hotspot at the start. */
class ConsentTest {
  private static final RoadEnd ELSEWHERE = new RoadEnd("", 10.0, 10.0);

  @AutoClose private final TopologyFixture fixture = new TopologyFixture().street("town");

  private static Region.Builder town() {
    return TopologyFixture.town().setK(1);
  }

  private void start(Region.Builder town) {
    fixture.send(
        town.build(),
        checkIn("her", START, junction(1)),
        checkIn("other", START, junction(9)),
        refresh("town", START));
    assertThat(fixture.afterRound("town").getAdded()).containsExactly("her");
  }

  /** Moves the clock on a second, and gives a time so many seconds from it. */
  private Instant later(long skewSeconds) {
    fixture.advance(Duration.ofSeconds(1));
    return fixture.now().plusSeconds(skewSeconds);
  }

  private List<String> hotspots() {
    fixture.send(refresh("town", fixture.now()));
    return fixture.afterRound("town").getHotspots().stream().map(ChosenHotspot::getUser).toList();
  }

  private Selection selection() {
    return fixture.send(refresh("town", fixture.now())).afterRound("town");
  }

  @ParameterizedTest
  @CsvSource({
    "opts out, slow",
    "opts out, manual",
    "opts out, backlog",
    "leaves, slow",
    "leaves, manual",
    "leaves, backlog",
    "is forgotten, slow",
    "is forgotten, manual",
    "is forgotten, backlog"
  })
  void aSelectionWithoutHerFollowsAtOnceAndNothingMoreIsBroadcast(String event, String rounds) {
    start(
        town()
            .setEverySeconds(rounds.equals("slow") ? 86_400 : 5)
            .setClock(rounds.equals("manual") ? ClockKind.MANUAL : ClockKind.WALL));
    if (rounds.equals("backlog")) {
      fixture.dependencies.gate().readUpTo(0);
    }
    Instant now = later(0);
    fixture.send(
        switch (event) {
          case "opts out" -> new Profile("her", false, null, now);
          case "leaves" -> checkIn("her", now, ELSEWHERE);
          default -> forget("her", now);
        });
    assertThat(fixture.selections())
        .singleElement()
        .satisfies(
            next -> {
              assertThat(next.getRemoved()).containsExactly("her");
              assertThat(next.getHotspots()).isEmpty();
              assertThat(next.getWelfare()).isEqualTo(next.getBaseline());
            });

    fixture.send(checkIn("her", now.plusMillis(1), junction(2)));
    fixture.revive().send(checkIn("her", now.plusMillis(2), junction(3)));
    assertThat(fixture.read(Topic.BROADCASTS)).isEmpty();
  }

  @Test
  void thoseWhoStayGainWhatSheNoLongerTells() {
    fixture.send(
        town().setK(2).setClock(ClockKind.MANUAL).build(),
        checkIn("her", START, junction(1)),
        checkIn("next", START, junction(2)),
        checkIn("other", START, junction(9)),
        new Profile("other", false, null, START));
    assertThat(selection().getHotspots()).map(ChosenHotspot::getGain).containsExactly(1.0, 2.0 / 3);

    fixture.send(new Profile("her", false, null, later(0)));
    assertThat(fixture.selections().get(0).getHotspots())
        .extracting(ChosenHotspot::getUser, ChosenHotspot::getGain)
        .containsExactly(tuple("next", 1.0));
  }

  @Test
  void aManualRegionKeepsNoTraceOfAForgottenHotspotAndSubscribersAreTold() {
    fixture.send(
        town().setClock(ClockKind.MANUAL).setAnonymous(true).build(),
        checkIn("someone", START, junction(1)),
        checkIn("other", START, junction(9)));
    selection();
    fixture.send(checkIn("someone", later(0), junction(2)));
    Command command = forget("someone", later(0));
    fixture.send(command, command);

    assertThat(fixture.storesHolding("someone")).containsExactly(TopologyNames.USER_RECORDS);
    assertThat(fixture.read(Topic.ERASURES))
        .containsExactly(new Erasure("someone", command.getTime()));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anOptOutOutlivesErasureWhicheverArrivesFirst(boolean optOutFirst) {
    start(town());
    Profile optOut =
        new Profile(
            "her",
            false,
            new RoadsOfInterest(List.of(new NamedRoad("my street", "j1")), List.of()),
            later(0));
    Command erase = forget("her", later(0));
    fixture.send(
        optOutFirst ? optOut : erase,
        optOutFirst ? erase : optOut,
        new Profile("her", true, null, START));
    assertThat(fixture.storesHolding("my street")).isEmpty();

    fixture.revive().send(checkIn("her", later(0), junction(1)));
    assertThat(selection().getUsers()).isEqualTo(2);
    assertThat(hotspots()).containsExactly("other");

    fixture.send(new Profile("her", true, null, later(0)));
    assertThat(hotspots()).containsExactly("her");
  }

  @Test
  void aFastClockDoesNotDefeatAnOptOutNorDoesARepeat() {
    start(town());
    Instant before = later(0);
    Profile ahead = new Profile("her", true, null, later(120));
    fixture.send(ahead);
    later(0);
    fixture.send(new Profile("her", false, null, before));
    assertThat(hotspots()).containsExactly("other");

    fixture.pass(Duration.ofMinutes(10)).send(ahead);
    assertThat(hotspots()).containsExactly("other");
  }

  @Test
  void aFastClockDoesNotDefeatErasureNorDoesARepeat() {
    start(town());
    CheckIn ahead = checkIn("her", later(120), junction(2));
    Friendship friendship = friends("her", "other", ahead.getTime().plusSeconds(1));
    fixture.send(ahead, friendship);
    fixture.send(forget("her", later(0)));
    assertThat(selection().getUsers()).isEqualTo(1);

    fixture.pass(Duration.ofMinutes(10)).send(ahead, friendship);
    assertThat(selection().getUsers()).isEqualTo(1);
    assertThat(fixture.entries(TopologyNames.USER_FRIENDS)).isEmpty();
  }

  @Test
  void aRightlyDatedCheckInBeatsAFastOneButAnOldOrRepeatedOneDoesNot() {
    start(town());
    CheckIn first = checkIn("her", later(0), junction(2));
    fixture.send(first);
    CheckIn ahead = checkIn("her", later(120), junction(3));
    fixture.send(ahead);
    fixture.send(checkIn("her", later(-3600), junction(4)), first);
    fixture.send(checkIn("her", later(0), junction(5)));
    later(0);
    fixture.send(ahead);

    assertThat(fixture.read(Topic.BROADCASTS))
        .map(Broadcast::getLat)
        .containsExactly(junction(2).getLat(), junction(3).getLat(), junction(5).getLat());
  }

  @Test
  void aFastErasureDoesNotSwallowWhatIsRightlyDatedAndSentLater() {
    start(town());
    fixture.send(forget("her", later(120)));
    fixture.send(checkIn("her", later(100), junction(1)));
    assertThat(selection().getUsers()).isEqualTo(1);

    fixture.send(checkIn("her", later(0), junction(1)));
    assertThat(selection().getUsers()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void ofTwoProfilesWithOneTimeTheOptOutWins(boolean optOutFirst) {
    start(town());
    fixture.send(
        new Profile("her", !optOutFirst, null, START),
        new Profile("her", optOutFirst, null, START));

    assertThat(hotspots()).containsExactly("other");
  }

  @Test
  void aMisspeltOptOutIsADeadLetterAndOtherUnknownFieldsAreCounted() {
    start(town());
    fixture.sendJson(Topic.PROFILES, "{'user':'her','eligable':false,'time':'" + START + "'}");
    assertThat(fixture.read(Topic.DEAD_LETTERS))
        .singleElement()
        .satisfies(letter -> assertThat(letter.getHeaders()).isEmpty());

    fixture.sendJson(
        Topic.PROFILES, "{'user':'her','Eligible':false,'plan':1,'time':'" + START + "'}");
    assertThat(hotspots()).containsExactly("other");
    assertThat(
            fixture
                .meters
                .get("freshspot.ignored.fields")
                .tag("topic", "profiles")
                .counter()
                .count())
        .isEqualTo(1);
  }

  @Test
  void herLastCheckInAgainWithANoteIsBroadcastOnce() {
    start(town());
    CheckIn plain = checkIn("her", START, junction(1));
    CheckIn noted = CheckIn.newBuilder(plain).setNote("a queue").build();
    fixture.send(plain, noted, plain).revive().send(noted);

    assertThat(fixture.read(Topic.BROADCASTS)).map(Broadcast::getNote).containsExactly("a queue");
  }

  @Test
  void nobodyIsPickedBeforeTheInputsHaveBeenReadOnce() {
    fixture.dependencies.gate().readUpTo(Long.MIN_VALUE);
    fixture.send(
        town().setClock(ClockKind.MANUAL).build(),
        checkIn("her", START, junction(1)),
        checkIn("other", START, junction(9)),
        refresh("town", START));
    fixture
        .pass(Duration.ofHours(1))
        .send(
            checkIn("her", START.plusSeconds(1), junction(2)),
            new Profile("her", false, null, START));
    assertThat(fixture.selections()).isEmpty();

    fixture.dependencies.gate().readUpTo(Long.MAX_VALUE);
    assertThat(fixture.afterRound("town").getAdded()).containsExactly("other");
    assertThat(fixture.read(Topic.BROADCASTS)).isEmpty();
  }

  @Test
  void aRecordThatWaitedForTheRegistryDoesNotUndoALaterErasure() {
    start(town());
    byte[] ahead = fixture.inAnotherSchema(checkIn("her", later(120), junction(2)));
    fixture.stopRegistry();
    fixture.sendRaw(Topic.CHECKINS, null, ahead);
    fixture.send(forget("her", later(0)));
    assertThat(fixture.entries(TopologyNames.INTAKE_WAITING)).hasSize(1);

    fixture.restartRegistry();
    await()
        .pollInSameThread()
        .until(
            () ->
                fixture
                    .pass(Duration.ofMinutes(1))
                    .entries(TopologyNames.INTAKE_WAITING)
                    .isEmpty());
    assertThat(selection().getUsers()).isEqualTo(1);
  }

  @Test
  void anOlderEventOfTheSameFastClockStaysOlderWhenItArrivesLater() {
    start(town());
    double strangers = selection().getBaseline();

    fixture.send(checkIn("her", later(120), junction(2)), unfriend("her", "other", later(4)));
    fixture.send(checkIn("her", later(60), junction(3)), friends("her", "other", later(1)));
    assertThat(fixture.read(Topic.BROADCASTS))
        .map(Broadcast::getLat)
        .containsExactly(junction(2).getLat());
    assertThat(selection().getBaseline()).isEqualTo(strangers);
  }

  @Test
  void aDeadLetterSaysWhenItsRecordWasSentAndNotOnlyWhenItWasRefused() {
    Instant sent = fixture.now();
    fixture.advance(Duration.ofMinutes(20));

    fixture.sendAt(sent, checkIn("her", sent.plusSeconds(3600), junction(2)));

    assertThat(fixture.read(Topic.DEAD_LETTERS))
        .extracting(DeadLetter::getSentAt, DeadLetter::getTime)
        .containsExactly(tuple(sent, fixture.now()));
  }

  @ParameterizedTest
  @CsvSource({"false, false", "true, false", "false, true"})
  void theCheckInThatCompletedHerAskMayGainANoteUnlessSheOptsOut(
      boolean anonymous, boolean optsOut) {
    start(town().setAskSeconds(600).setRestSeconds(86_400).setAnonymous(anonymous));
    CheckIn plain = checkIn("her", later(0), junction(1));
    CheckIn noted = CheckIn.newBuilder(plain).setNote("a queue").build();

    fixture.send(plain).afterRound("town");
    if (optsOut) {
      fixture.send(new Profile("her", false, null, later(0)));
    }
    fixture.send(noted, noted);

    List<Broadcast> all = fixture.read(Topic.BROADCASTS);
    assertThat(all)
        .map(Broadcast::getNote)
        .isEqualTo(optsOut ? Arrays.asList((String) null) : Arrays.asList(null, "a queue"));
    assertThat(all).map(Broadcast::getUser).containsOnly(all.get(0).getUser());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aStoredSelectionThatStillNamesOneWhoSaidNoIsNotTrusted(boolean optsOut) {
    start(town().setClock(ClockKind.MANUAL));
    int publishedKind = 7;
    var published =
        fixture.entries(TopologyNames.REGION_RECORDS).stream()
            .filter(entry -> entry.key.get()[0] == publishedKind)
            .findAny()
            .orElseThrow();
    fixture.send(optsOut ? new Profile("her", false, null, later(0)) : forget("her", later(0)));
    // As release 0.1.0 left it until the next round.
    fixture.edit(
        TopologyNames.REGION_RECORDS, store -> store.put(published.key.get(), published.value));

    fixture.send(checkIn("her", later(0), junction(2)));

    assertThat(fixture.read(Topic.BROADCASTS)).isEmpty();
  }
}
