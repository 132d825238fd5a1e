package io.freshspot.stream;

import static io.freshspot.testing.Events.checkIn;
import static io.freshspot.testing.Events.forget;
import static io.freshspot.testing.Events.friends;
import static io.freshspot.testing.Events.refresh;
import static io.freshspot.testing.Events.region;
import static io.freshspot.testing.Events.road;
import static io.freshspot.testing.Events.unfriend;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.city.Interests;
import io.freshspot.city.Junction;
import io.freshspot.city.RoadChange;
import io.freshspot.city.RoadName;
import io.freshspot.stream.messages.CheckInDetails;
import io.freshspot.stream.messages.RegionEvent;
import io.freshspot.stream.messages.RegionSettings;
import io.freshspot.stream.messages.TimedPosition;
import io.freshspot.stream.messages.UserEvent;
import io.freshspot.stream.messages.UserProfile;
import io.freshspot.stream.messages.UserUpdate;
import io.freshspot.stream.runtime.StageProcessor;
import io.freshspot.stream.runtime.TopologyNames;
import io.freshspot.testing.ExpectedCities;
import io.freshspot.wire.InternalTopic;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.Circle;
import io.freshspot.wire.avro.ClockKind;
import io.freshspot.wire.avro.MapKind;
import io.freshspot.wire.avro.NamedRoad;
import io.freshspot.wire.avro.Profile;
import io.freshspot.wire.avro.Region;
import io.freshspot.wire.avro.RoadEnd;
import io.freshspot.wire.avro.RoadsOfInterest;
import io.freshspot.wire.avro.Selection;
import io.freshspot.wire.avro.SourceWeights;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/**
 * What a release stored must open in every later one. The files under {@code released/stream-1} are
 * never edited: a new format version gets a folder of its own, written by {@link #main}.
 */
class ReleasedFormatTest {
  private static final Instant T = TopologyFixture.START;
  private static final TimedPosition AT = new TimedPosition(T.toEpochMilli(), 48.801, 2.3);
  private static final CheckInDetails SEEN = new CheckInDetails(AT, "東京", null);
  private static final UserProfile PROFILE =
      new UserProfile(
          7,
          false,
          new Interests(List.of(new RoadName("j1", "j2")), List.of(new Interests.Circle(1, 2, 3))));
  private static final Region TOWN =
      TopologyFixture.town()
          .setK(1)
          .setHops(1)
          .setAlgorithm("gps")
          .setSourceWeights(new SourceWeights(1.0, 0.5, 1.0))
          .build();

  private static final List<UserEvent> USER_EVENTS =
      List.of(
          new UserEvent.CheckedIn(SEEN),
          new UserEvent.FriendChanged("b", 5, true),
          new UserEvent.ProfileChanged(PROFILE),
          new UserEvent.Forget(6),
          new UserEvent.ForgetFriend("b", 6),
          new UserEvent.ResumeTransfers(),
          new UserEvent.ResumeForget("b", 6));

  private static final List<RegionEvent> REGION_EVENTS =
      List.of(
          new RegionEvent.Define(RegionSettings.of(TOWN)),
          new RegionEvent.Remove(9),
          new RegionEvent.RoadChanged(
              new RoadChange(new Junction("a", 1, 2), new Junction("b", 3, 4), 5, true, 6), 7),
          new RegionEvent.Refresh(8),
          new RegionEvent.FromUser(300, "a", new UserUpdate.CheckedIn(SEEN)),
          new RegionEvent.FromUser(0, "a", new UserUpdate.AlreadyHere(AT)),
          new RegionEvent.FromUser(0, "a", new UserUpdate.OutdatedCheckIn(AT)),
          new RegionEvent.FromUser(0, "a", new UserUpdate.Left()),
          new RegionEvent.FromUser(0, "a", new UserUpdate.ProfileChanged(PROFILE)),
          new RegionEvent.FromUser(0, "a", new UserUpdate.Friends(List.of("b", "c"), true)));

  @AutoClose private final TopologyFixture fixture = new TopologyFixture();

  @Test
  void theTopologyKeepsItsNames() throws IOException {
    assertThat(describe(fixture)).isEqualTo(released("topology.txt"));
  }

  @Test
  void theListOfLoggedStoresIsTheTopologys() {
    assertThat(fixture.driver.getAllStateStores().keySet())
        .filteredOn(store -> !store.equals(TopologyNames.DIRECTORY_STORE))
        .containsExactlyInAnyOrderElementsOf(TopologyNames.LOGGED_STORES);
  }

  @Test
  void everyKindOfEventHasAFrozenSample() {
    assertThat(USER_EVENTS)
        .<Class<?>>map(Object::getClass)
        .contains(UserEvent.class.getPermittedSubclasses());
    assertThat(REGION_EVENTS)
        .<Class<?>>map(Object::getClass)
        .contains(RegionEvent.class.getPermittedSubclasses());
    assertThat(REGION_EVENTS)
        .filteredOn(RegionEvent.FromUser.class::isInstance)
        .<Class<?>>map(event -> ((RegionEvent.FromUser) event).update().getClass())
        .contains(UserUpdate.class.getPermittedSubclasses());
  }

  @Test
  void recordsUnderWayInTheInternalTopicsAreRead() throws IOException {
    assertThat(rows("by-user")).map(row -> UserEvent.read(row.value)).isEqualTo(USER_EVENTS);
    assertThat(rows("by-region")).map(row -> RegionEvent.read(row.value)).isEqualTo(REGION_EVENTS);
  }

  @Test
  void storesOpenWholeAndTheServiceGoesOnFromThem() throws IOException {
    for (String store : TopologyNames.LOGGED_STORES) {
      assertThat(rows(store)).as(store).isNotEmpty();
      rows(store).forEach(row -> fixture.store(store).put(Bytes.wrap(row.key), row.value));
    }
    for (KeyValue<byte[], byte[]> row : rows("directory")) {
      fixture.sendRaw(
          fixture.cluster.name(InternalTopic.DIRECTORY), new TestRecord<>(row.key, row.value, T));
    }
    // A new registry gives the waiting record's schema the id that it had.
    fixture.inAnotherSchema(checkIn("anyone", T, TopologyFixture.junction(0)));
    fixture.revive();
    assertThat(fixture.dependencies.directory().locator().regions()).hasSize(2).contains(TOWN);

    // The unanswered refresh is answered, on the cells that were seen.
    Selection cells = fixture.afterRound("cells");
    assertThat(cells.getTime()).isEqualTo(T);
    assertThat(fixture.dependencies.status().values("cells").orElseThrow().map().junctionCount())
        .isEqualTo(2);

    // Outdated, removed or forgotten things stay so, and the record that waited is read.
    fixture.send(
        friends("a", "z", T),
        checkIn("gone", T, TopologyFixture.junction(2)),
        checkIn("z", T.minusSeconds(1), TopologyFixture.junction(0)));
    fixture.send(new Profile("a", true, null, T.minusSeconds(1)));
    Selection town = fixture.afterRound("town");
    ExpectedCities expected = new ExpectedCities();
    history().forEach(expected::add);
    expected.add(checkIn("waiting", T, TopologyFixture.junction(9)));
    expected.assertDescribed(town);
    assertThat(town.getUsers()).isEqualTo(4);
    assertThat(town.getSequence()).isEqualTo(2);
    assertThat(town.getHotspots().get(0).getUser()).isEqualTo("z");
    assertThat(town.getAdded()).isEmpty();
  }

  private static List<SpecificRecord> history() {
    List<SpecificRecord> events = new ArrayList<>(List.of(TOWN));
    for (int j = 0; j < 9; j++) {
      events.add(road("town", TopologyFixture.junction(j), TopologyFixture.junction(j + 1), T));
    }
    RoadsOfInterest wanted =
        new RoadsOfInterest(
            List.of(new NamedRoad("j1", "j2")), List.of(new Circle(48.805, 2.3, 150.0)));
    events.addAll(
        List.of(
            checkIn("a", T, TopologyFixture.junction(1)),
            checkIn("b", T, TopologyFixture.junction(0)),
            checkIn("z", T, TopologyFixture.junction(5)),
            friends("a", "b", T),
            unfriend("a", "z", T),
            new Profile("a", false, wanted, T),
            forget("gone", T)));
    return events;
  }

  /** Writes the files of the current format into the folder given. */
  public static void main(String[] args) throws IOException {
    List<String> lines = new ArrayList<>();
    try (TopologyFixture fixture = new TopologyFixture()) {
      fixture.send(TopologyFixture.town().build()).remove("town");
      fixture.advance(Duration.ofMillis(1));
      history().forEach(fixture::send);
      fixture.send(
          region("cells", 10, 10).setMap(MapKind.CELLS).setClock(ClockKind.MANUAL).build());
      fixture.send(
          checkIn("c", T, new RoadEnd("", 10.0, 10.0)),
          checkIn("c", T, new RoadEnd("", 10.01, 10.0)));
      fixture.afterRound("town");
      fixture.send(refresh("cells", T));
      byte[] late = fixture.inAnotherSchema(checkIn("waiting", T, TopologyFixture.junction(9)));
      fixture.stopRegistry();
      fixture.sendRaw(Topic.CHECKINS, new byte[] {1}, late);
      for (String store : TopologyNames.LOGGED_STORES) {
        fixture
            .entries(store)
            .forEach(entry -> lines.add(row(store, entry.key.get(), entry.value)));
      }
      for (TestRecord<byte[], byte[]> record :
          fixture.raw(fixture.cluster.name(InternalTopic.DIRECTORY))) {
        if (record.value() != null) {
          lines.add(row("directory", record.key(), record.value()));
        }
      }
      Files.writeString(Path.of(args[0], "topology.txt"), describe(fixture));
    }
    USER_EVENTS.forEach(event -> lines.add(row("by-user", new byte[] {0}, event.bytes())));
    REGION_EVENTS.forEach(event -> lines.add(row("by-region", new byte[] {0}, event.bytes())));
    Files.write(Path.of(args[0], "bytes.txt"), lines);
  }

  private static String describe(TopologyFixture fixture) {
    return ServiceTopology.build(fixture.dependencies, StageProcessor::timed)
            .describe()
            .toString()
            .replaceAll("(?m) +$", "")
            .strip()
        + "\n";
  }

  private static String row(String where, byte[] key, byte[] value) {
    return where + " " + HexFormat.of().formatHex(key) + " " + HexFormat.of().formatHex(value);
  }

  private static List<KeyValue<byte[], byte[]>> rows(String where) throws IOException {
    return released("bytes.txt")
        .lines()
        .map(line -> line.split(" ", -1))
        .filter(row -> row[0].equals(where))
        .map(row -> KeyValue.pair(HexFormat.of().parseHex(row[1]), HexFormat.of().parseHex(row[2])))
        .toList();
  }

  private static String released(String file) throws IOException {
    try (InputStream in =
        ReleasedFormatTest.class.getResourceAsStream("/released/stream-1/" + file)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
