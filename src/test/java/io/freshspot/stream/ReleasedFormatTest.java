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
  private static final Instant T = Rig.START;
  private static final Position AT = new Position(T.toEpochMilli(), 48.801, 2.3);
  private static final Sighting SEEN = new Sighting(AT, "東京", null);
  private static final UserProfile PROFILE =
      new UserProfile(
          7,
          false,
          new Interests(List.of(new RoadName("j1", "j2")), List.of(new Interests.Circle(1, 2, 3))));
  private static final Region TOWN =
      Rig.town()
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
          new UserEvent.ResumeTransfers());

  private static final List<RegionEvent> REGION_EVENTS =
      List.of(
          new RegionEvent.Define(RegionSettings.of(TOWN)),
          new RegionEvent.Remove(9),
          new RegionEvent.RoadChanged(
              new RoadChange(new Junction("a", 1, 2), new Junction("b", 3, 4), 5, true, 6), 7),
          new RegionEvent.Refresh(8),
          new RegionEvent.FromUser(300, "a", new News.CheckedIn(SEEN)),
          new RegionEvent.FromUser(0, "a", new News.Found(AT)),
          new RegionEvent.FromUser(0, "a", new News.Passed(AT)),
          new RegionEvent.FromUser(0, "a", new News.Left()),
          new RegionEvent.FromUser(0, "a", new News.ProfileChanged(PROFILE)),
          new RegionEvent.FromUser(0, "a", new News.Friends(List.of("b", "c"), true)));

  @AutoClose private final Rig rig = new Rig();

  @Test
  void theTopologyKeepsItsNames() throws IOException {
    assertThat(describe(rig)).isEqualTo(released("topology.txt"));
  }

  @Test
  void recordsUnderWayInTheInternalTopicsAreRead() throws IOException {
    assertThat(rows("by-user")).map(row -> UserEvent.read(row.value)).isEqualTo(USER_EVENTS);
    assertThat(rows("by-region")).map(row -> RegionEvent.read(row.value)).isEqualTo(REGION_EVENTS);
  }

  @Test
  void storesOpenWholeAndTheServiceGoesOnFromThem() throws IOException {
    for (String store : Rig.STORES) {
      assertThat(rows(store)).as(store).isNotEmpty();
      rows(store).forEach(row -> rig.store(store).put(Bytes.wrap(row.key), row.value));
    }
    for (KeyValue<byte[], byte[]> row : rows("directory")) {
      rig.sendRaw(
          rig.cluster.name(InternalTopic.DIRECTORY), new TestRecord<>(row.key, row.value, T));
    }
    // A new registry gives the waiting record's schema the id that it had.
    rig.inAnotherSchema(checkIn("anyone", T, Rig.junction(0)));
    rig.revive();
    assertThat(rig.shared.directory().atlas().regions()).hasSize(2).contains(TOWN);

    // The unanswered refresh is answered, on the cells that were seen.
    Selection cells = rig.afterRound("cells");
    assertThat(cells.getTime()).isEqualTo(T);
    assertThat(rig.shared.board().values("cells").orElseThrow().map().junctionCount()).isEqualTo(2);

    // Outdated, removed or forgotten things stay so, and the record that waited is read.
    rig.send(
        friends("a", "z", T),
        checkIn("gone", T, Rig.junction(2)),
        checkIn("z", T.minusSeconds(1), Rig.junction(0)));
    rig.send(new Profile("a", true, null, T.minusSeconds(1)));
    Selection town = rig.afterRound("town");
    ExpectedCities expected = new ExpectedCities();
    history().forEach(expected::add);
    expected.add(checkIn("waiting", T, Rig.junction(9)));
    expected.assertDescribed(town);
    assertThat(town.getUsers()).isEqualTo(4);
    assertThat(town.getSequence()).isEqualTo(2);
    assertThat(town.getHotspots().get(0).getUser()).isEqualTo("z");
    assertThat(town.getAdded()).isEmpty();
  }

  private static List<SpecificRecord> history() {
    List<SpecificRecord> events = new ArrayList<>(List.of(TOWN));
    for (int j = 0; j < 9; j++) {
      events.add(road("town", Rig.junction(j), Rig.junction(j + 1), T));
    }
    RoadsOfInterest wanted =
        new RoadsOfInterest(
            List.of(new NamedRoad("j1", "j2")), List.of(new Circle(48.805, 2.3, 150.0)));
    events.addAll(
        List.of(
            checkIn("a", T, Rig.junction(1)),
            checkIn("b", T, Rig.junction(0)),
            checkIn("z", T, Rig.junction(5)),
            friends("a", "b", T),
            unfriend("a", "z", T),
            new Profile("a", false, wanted, T),
            forget("gone", T)));
    return events;
  }

  /** Writes the files of the current format into the folder given. */
  public static void main(String[] args) throws IOException {
    List<String> lines = new ArrayList<>();
    try (Rig rig = new Rig()) {
      rig.send(Rig.town().build()).remove("town");
      rig.advance(Duration.ofMillis(1));
      history().forEach(rig::send);
      rig.send(region("cells", 10, 10).setMap(MapKind.CELLS).setClock(ClockKind.MANUAL).build());
      rig.send(
          checkIn("c", T, new RoadEnd("", 10.0, 10.0)),
          checkIn("c", T, new RoadEnd("", 10.01, 10.0)));
      rig.afterRound("town");
      rig.send(refresh("cells", T));
      byte[] late = rig.inAnotherSchema(checkIn("waiting", T, Rig.junction(9)));
      rig.stopRegistry();
      rig.sendRaw(Topic.CHECKINS, new byte[] {1}, late);
      for (String store : Rig.STORES) {
        rig.entries(store).forEach(entry -> lines.add(row(store, entry.key.get(), entry.value)));
      }
      for (TestRecord<byte[], byte[]> record : rig.raw(rig.cluster.name(InternalTopic.DIRECTORY))) {
        if (record.value() != null) {
          lines.add(row("directory", record.key(), record.value()));
        }
      }
      Files.writeString(Path.of(args[0], "topology.txt"), describe(rig));
    }
    USER_EVENTS.forEach(event -> lines.add(row("by-user", new byte[] {0}, event.bytes())));
    REGION_EVENTS.forEach(event -> lines.add(row("by-region", new byte[] {0}, event.bytes())));
    Files.write(Path.of(args[0], "bytes.txt"), lines);
  }

  private static String describe(Rig rig) {
    return Flow.build(rig.shared, StageProcessor::timed)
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
