package io.freshspot.files;

import static io.freshspot.files.SampleFiles.whole;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.freshspot.city.RoadMap;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The real files read as their own description says. */
@EnabledIfSystemProperty(named = "freshspot.shared", matches = ".+")
class SharedFilesTest {
  private SampleFiles files;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    files = new SampleFiles(folder);
  }

  private Source data(String name) {
    return files.source(Path.of(System.getProperty("freshspot.shared"), "data", name));
  }

  @ParameterizedTest
  @CsvSource({
    "san-francisco/checkins.tsv, 17470, 333, 0, 2010-08-19T20:51:29Z, 37.7615082532",
    "paris/checkins.tsv, 17496, 1366, 1, 2010-07-25T11:40:18Z, 48.86337875",
    "formats/Cambridge_gowalla.csv, 1871, 191, 382, 2010-09-12T08:46:10Z, 52.17312342",
    "formats/foursquare_washington_head.csv, 3000, 21, 13268, 2012-04-03T22:43:56Z, 38.945017",
    "formats/snap_head_10000_space_offset.csv, 10000, 48, 0, 2010-10-19T23:55:27Z, 30.2359091167"
  })
  void checkIns(String name, int rows, int users, String user, Instant time, double lat) {
    List<CheckInRow> read = new ArrayList<>();
    CheckInFile.read(data(name), read::add);

    assertThat(read).hasSize(rows);
    assertThat(read.get(0))
        .extracting(CheckInRow::user, CheckInRow::time, CheckInRow::lat)
        .containsExactly(user, time, lat);
    assertThat(Inspection.of(data(name), false))
        .containsEntry("kind", "checkins")
        .containsEntry("users", users);
  }

  @ParameterizedTest
  @CsvSource({
    "san-francisco/friendships.tsv, 1825, 319",
    "paris/friendships.tsv, 517, 315",
    "formats/loc-brightkite_edges.txt.gz, 214078, 58228"
  })
  void friendships(String name, int friendships, int users) {
    Set<Set<String>> pairs = new HashSet<>();
    FriendshipFile.read(data(name), row -> pairs.add(Set.of(row.user(), row.friend())));

    assertThat(pairs.size()).isEqualTo(friendships);
    assertThat(Inspection.of(data(name), false))
        .containsEntry("kind", "friendships")
        .containsEntry("users", users);
  }

  @Test
  void sanFranciscosRoads() {
    RoadMap map = MapFile.read(data("san-francisco/roads"));

    assertThat(map.junctionCount()).isEqualTo(10_010);
    assertThat(files.report().rows()).isEqualTo(27_466);
    assertThat(files.report().rejected()).isZero();
  }

  @Test
  void bothPrincetonFilesGiveTheSameMap() {
    files.byLength = true;
    assertThat(whole(MapFile.read(data("formats/princeton_map_mini.pbf"))))
        .hasSizeGreaterThan(1000)
        .isEqualTo(whole(MapFile.read(data("formats/princeton_map_mini.osm"))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "West-Oakland.osm.bz2 | ways | 30 walkable, 1 not",
        "nairobi_overpass.geojson | ways | 896 walkable, 4 not",
        "rabat_gdal_style.geojson | ways | 19 walkable, 0 not",
        "chicago_osmnx.graphml | edges | 587 walkable, 4 not"
      })
  void everyLineOfAMapIsAccountedFor(String name, String what, String count) {
    assertThat(Inspection.of(data("formats/" + name), false)).containsEntry("kind", "map");
    assertThat(files.report().format()).containsEntry(what, count);
    assertThat(files.report().rejected()).isZero();
  }

  @Test
  void chicagoKeepsAllItsNodesWithTheMotorways() {
    files.allWays = true;
    assertThat(MapFile.read(data("formats/chicago_osmnx.graphml")).junctionCount()).isEqualTo(238);
  }
}
