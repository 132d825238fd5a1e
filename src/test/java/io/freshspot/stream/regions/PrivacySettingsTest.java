package io.freshspot.stream.regions;

import static io.freshspot.stream.TopologyFixture.START;
import static io.freshspot.stream.TopologyFixture.junction;
import static io.freshspot.testing.Events.checkIn;
import static io.freshspot.testing.Events.forget;
import static io.freshspot.testing.Events.refresh;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.freshspot.stream.TopologyFixture;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.Broadcast;
import io.freshspot.wire.avro.CheckIn;
import io.freshspot.wire.avro.ChosenHotspot;
import io.freshspot.wire.avro.MapKind;
import io.freshspot.wire.avro.Profile;
import io.freshspot.wire.avro.RoadEnd;
import io.freshspot.wire.avro.Selection;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PrivacySettingsTest {
  @AutoClose private final TopologyFixture fixture = new TopologyFixture().street("town");

  private static CheckIn beside(String user, Instant time, int junction, double degreesEast) {
    return CheckIn.newBuilder(checkIn(user, time, junction(junction)))
        .setLon(2.3 + degreesEast)
        .setNote("a queue")
        .build();
  }

  private double count(String meter) {
    return fixture.meters.get("freshspot.checkins." + meter).counter().count();
  }

  @Test
  void withOptInOnlyThoseWhoSaySoArePickedThoughAllCount() {
    fixture.sendJson(Topic.PROFILES, "{'user':'early','eligible':true,'time':'" + START + "'}");
    fixture.sendJson(Topic.PROFILES, "{'user':'unsaid','time':'" + START + "'}");
    List<String> users = List.of("early", "late", "unsaid", "silent");
    fixture.send(TopologyFixture.town().build());
    users.forEach(
        user -> fixture.send(checkIn(user, START, junction(1 + 2 * users.indexOf(user)))));
    assertThat(fixture.afterRound("town").getHotspots()).hasSize(4);

    fixture.send(
        TopologyFixture.town().setOptIn(true).build(),
        checkIn("silent", fixture.now(), junction(7)));
    assertThat(fixture.selections().get(0).getRemoved())
        .containsExactlyInAnyOrder("late", "unsaid", "silent");
    assertThat(fixture.read(Topic.BROADCASTS)).isEmpty();

    fixture.afterRound("town");
    fixture.send(
        new Profile("late", true, null, START),
        new Profile("new", true, null, START),
        checkIn("new", START, junction(9)),
        checkIn("stranger", START, junction(7)));
    for (int restart = 0; restart < 2; restart++, fixture.revive()) {
      Selection selection = fixture.send(refresh("town", null)).afterRound("town");
      assertThat(selection.getUsers()).isEqualTo(6);
      assertThat(selection.getHotspots())
          .map(ChosenHotspot::getUser)
          .containsExactlyInAnyOrder("early", "late", "new");
    }

    fixture.send(
        forget("early", fixture.now()), checkIn("early", fixture.now().plusMillis(1), junction(1)));
    assertThat(fixture.afterRound("town").getHotspots())
        .map(ChosenHotspot::getUser)
        .doesNotContain("early");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 600})
  void anAnonymousBroadcastHasTheJunctionAndANameThatLastsForOnePick(int askSeconds) {
    fixture.send(
        TopologyFixture.town()
            .setK(1)
            .setHops(3)
            .setAnonymous(true)
            .setAskSeconds(askSeconds)
            .build(),
        checkIn("someone", START, junction(0)),
        checkIn("b", START, junction(9)),
        new Profile("b", false, null, START));
    fixture.afterRound("town");
    fixture.send(beside("someone", fixture.now(), 0, 0.0002));
    fixture.revive().send(beside("someone", fixture.now(), 1, 0.0002)).pass(Duration.ofSeconds(1));
    fixture.send(new Profile("someone", false, null, fixture.now())).pass(Duration.ofSeconds(1));
    fixture.send(new Profile("someone", true, null, fixture.now())).afterRound("town");
    fixture.send(beside("someone", fixture.now(), 1, 0.0002));
    fixture.send(beside("someone", fixture.now().plusMillis(1), 1, 0.02));

    List<Broadcast> broadcasts = fixture.read(Topic.BROADCASTS);
    assertThat(broadcasts)
        .extracting(Broadcast::getLat, Broadcast::getLon, Broadcast::getNote, Broadcast::getAsk)
        .containsExactly(
            tuple(junction(0).getLat(), 2.3, "a queue", null),
            tuple(junction(1).getLat(), 2.3, "a queue", null),
            tuple(junction(1).getLat(), 2.3, "a queue", null));
    assertThat(broadcasts.toString()).doesNotContain("someone");
    assertThat(broadcasts.get(1).getUser())
        .isEqualTo(broadcasts.get(0).getUser())
        .isNotEqualTo(broadcasts.get(2).getUser());
  }

  @Test
  void aVagueCheckInIsIgnoredAndCountedWhereverItLies() {
    fixture.send(
        TopologyFixture.town().setMaxAccuracyMeters(50).build(), checkIn("b", START, junction(9)));
    fixture.send(
        CheckIn.newBuilder(checkIn("a", START.minusSeconds(9), junction(1)))
            .setAccuracyMeters(50.0)
            .build());
    fixture.afterRound("town");
    for (RoadEnd at : List.of(junction(5), new RoadEnd("", 10.0, 10.0))) {
      fixture.send(CheckIn.newBuilder(checkIn("a", START, at)).setAccuracyMeters(50.5).build());
    }

    assertThat(
            fixture
                .send(refresh("town", null))
                .afterRound("town")
                .getHotspots()
                .get(0)
                .getPath()
                .get(0)
                .getNode())
        .isEqualTo("j1");
    assertThat(fixture.read(Topic.BROADCASTS)).isEmpty();
    assertThat(count("inaccurate")).isEqualTo(2);
  }

  @Test
  void aCellExpiresWithTheRetentionUnlessItSeesCheckIns() {
    fixture.send(
        TopologyFixture.town().setMap(MapKind.CELLS).build(),
        checkIn("a", START, junction(0)),
        checkIn("b", START, junction(9)));
    fixture.pass(Duration.ofDays(20)).send(checkIn("b", fixture.now(), junction(9)));
    fixture.revive().pass(Duration.ofDays(9)).pass(Duration.ofSeconds(5));
    assertThat(cells()).isEqualTo(2);

    fixture.pass(Duration.ofDays(3)).pass(Duration.ofSeconds(5));
    assertThat(cells()).isEqualTo(1);
    fixture.revive().pass(Duration.ofSeconds(5));
    assertThat(cells()).isEqualTo(1);
  }

  private int cells() {
    return fixture.dependencies.status().values("town").orElseThrow().map().junctionCount();
  }

  @ParameterizedTest
  @CsvSource({
    "48.8, 2.3, 7, stale, clocks",
    "2.3, 48.8, 0, outside, swapped",
    "10, 10, 0, outside, bounds"
  })
  void whenNoCheckInIsOfUseOneLineNamesTheLikelyCause(
      double lat, double lon, int hoursOld, String meter, String cause) {
    fixture.send(TopologyFixture.town().build());
    PrintStream err = System.err;
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    System.setErr(new PrintStream(log, true, UTF_8));
    try {
      for (int user = 0; user < 20; user++) {
        fixture
            .send(
                checkIn(
                    "u" + user,
                    fixture.now().minus(Duration.ofHours(hoursOld)),
                    new RoadEnd("", lat, lon)))
            .pass(Duration.ofSeconds(1));
      }
    } finally {
      System.setErr(err);
    }

    assertThat(log.toString(UTF_8).lines().filter(line -> line.contains("check-ins")))
        .singleElement()
        .asString()
        .contains(cause);
    assertThat(count(meter)).isEqualTo(20);
  }
}
