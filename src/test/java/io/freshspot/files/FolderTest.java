package io.freshspot.files;

import static io.freshspot.files.SampleFiles.gzip;
import static io.freshspot.files.SampleFiles.roads;
import static io.freshspot.files.SampleFiles.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.freshspot.city.City;
import io.freshspot.city.RoadMap;
import io.freshspot.city.Sharing;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FolderTest {
  private static final String NODES = "node,lat,lon\na,48,2\nb,48.001,2\nlone,49,2\n";

  private SampleFiles files;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    files = new SampleFiles(folder);
  }

  private City city(String... tables) {
    return CityFolder.read(files.folder(tables), Sharing.DEFAULT);
  }

  @Test
  void readsACityAsTheModelDefinesIt() {
    City city =
        city(
            "roads.csv", "from,to,weight\na,b,5\nb,c,\nb,a,2.5\nc,c,0\n",
            "users.csv", "user,node\nann,a\nbob,nowhere\ncy,a\nann,c\n",
            "friendships.csv", "user,friend\nann,bob\nbob,ann\nann,ghost\nghost,cy\ncy,cy\n",
            "interests.csv", "user,from,to\nann,b,a\nann,a,c\nbob,x,y\nghost,a,b\n");
    RoadMap map = city.map();

    assertThat(roads(map)).containsExactly("a-b", "b-c", "c-c");
    assertThat(IntStream.range(0, 3).mapToObj(map::weight)).containsExactly(2.5, 1.0, 0.0);
    assertThat(city.users())
        .map(user -> user + "@" + map.junction(city.junctionOf(user)).id())
        .containsExactly("ann@c", "bob@nowhere", "cy@a");
    assertThat(city.users())
        .map(city::friendsOf)
        .containsExactly(List.of("bob"), List.of("ann"), List.of());
    assertThat(city.users())
        .map(user -> IntStream.range(0, 3).filter(road -> city.wants(user, road)).count())
        .containsExactly(1L, 0L, 3L);
    assertThat(files.reports)
        .flatMap(Report::notes)
        .anyMatch(note -> note.contains("'nowhere' on line 3"))
        .anyMatch(note -> note.contains("'ghost' on line 4"))
        .anyMatch(note -> note.contains("'a,c' on line 3"));
  }

  private static final String[] WITH_FRESHNESS_AND_CHANCES = {
    "roads.csv", "from,to,weight,meters\na,b,2,80.5\nb,c,1,120\nc,d,1,\n",
    "users.csv",
        "user,node,chance\nann,a,0.25\nbob,b,\ncy,c,0\ndi,d,1.5\ned,a,0.1\ned,a,\nflo,a,30 %\n",
    "freshness.csv", "from,to,freshness\na,b,0.9\nb,a,0.5\nb,c,-0.1\na,c,0.5\nc,d,\nd,c,1\n"
  };

  @Test
  void readsFreshnessAndChancesAndRejectsRowsThatMakeNoSense() {
    City city = city(WITH_FRESHNESS_AND_CHANCES);

    assertThat(IntStream.range(0, 3).mapToObj(city.map()::weight)).containsExactly(2.0, 1.0, 1.0);
    assertThat(IntStream.range(0, 3).mapToObj(city.values()::freshness))
        .containsExactly(0.5, 0.0, 1.0);
    assertThat(city.users())
        .map(user -> user + " " + city.chanceOf(user))
        .containsExactly("ann 0.25", "bob 1.0", "cy 0.0", "ed 1.0", "flo 0.3");
    assertThat(files.reports.toString())
        .contains(
            "the chance '1.5' is not a number from 0 to 1",
            "the freshness '-0.1' is not a number from 0 to 1",
            "the road 'a,c' is not in roads.csv");
  }

  @Test
  void thePapersCityHasNeitherFreshnessNorChances() {
    City city =
        CityFolder.readWithoutFreshnessOrChances(
            files.folder(WITH_FRESHNESS_AND_CHANCES), Sharing.DEFAULT);

    assertThat(city.hasChances()).isFalse();
    assertThat(city.values().hasMemory()).isFalse();
    assertThat(city.users()).contains("di");
  }

  @Test
  void inspectionCountsFreshRoadsAndUsersWithAChance() {
    assertThat(Inspection.of(files.folder(WITH_FRESHNESS_AND_CHANCES), false))
        .containsEntry("freshRoads", 2L)
        .containsEntry("usersWithChance", 3L);
  }

  @Test
  void aThirdColumnOfUsersWithNoHeaderIsIgnoredWithANote() {
    City city = city("roads.csv", "from,to\n1,2\n", "users.csv", "7,1,0.5\n8,2,0.5\n");

    assertThat(city.hasChances()).isFalse();
    assertThat(files.reports).flatMap(Report::notes).anyMatch(note -> note.contains("'chance'"));
  }

  @Test
  void findsTablesAndColumnsUnderOtherNames() {
    files.write("Users.tsv.gz", gzip(utf8("Junction\tUser ID\n1\tann\n")));
    City city = city("roads.txt", "1 2 3\n2 3 1\n", "friendships.csv", "");

    assertThat(city.map().weight(0)).isEqualTo(3);
    assertThat(city.junctionOf("ann")).isEqualTo(city.map().find("1"));
  }

  @Test
  void namesWhatIsMissing() {
    assertThatThrownBy(() -> city("roads.csv", "from,to\na,b\n"))
        .hasMessageEndingWith("the folder has no users.csv");
    assertThatThrownBy(() -> MapFile.read(files.folder()))
        .hasMessageEndingWith("the folder has no nodes.csv");
    assertThatThrownBy(() -> city("roads.csv", "from,weight\na,1\n"))
        .hasMessageContaining("found no to column");
  }

  @Test
  void aMapHasOnlyRoadsWithPlacedEnds() {
    RoadMap map =
        MapFile.read(
            files.folder(
                "nodes.csv", NODES, "roads.csv", "from,to,weight\na,b,1\na,z,1\nb,b,-1\n"));

    assertThat(roads(map)).containsExactly("a-b");
    assertThat(map.junctionCount()).isEqualTo(2);
    assertThat(files.rejections())
        .containsExactly(
            "3: node 'z' is not in nodes.csv", "4: the weight '-1' is not a number of 0 or more");
  }

  @Test
  void weighsByTheStatedOrTheStraightLength() {
    files.byLength = true;
    RoadMap map =
        MapFile.read(files.folder("nodes.csv", NODES, "edges.csv", "u,v,length\na,b,\nb,b,70\n"));

    assertThat(IntStream.range(0, 2).mapToObj(map::weight)).containsExactly(111.195, 70.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.200;2,5", "1 200;2,5", "1,200;2.5", "1.200,0;2,5", "1,200.0;2.5"})
  void theOtherWeightsTellThousandsFromDecimals(String weights) {
    RoadMap map =
        MapFile.read(
            files.folder(
                "nodes.csv",
                NODES,
                "roads.csv",
                "from;to;weight\na;b;" + weights.replace(";", "\nb;b;")));

    assertThat(IntStream.range(0, 2).mapToObj(map::weight)).containsExactly(1200.0, 2.5);
  }

  @Test
  void aCommaThatCouldBeEitherIsRejected() {
    assertThatThrownBy(() -> city("roads.csv", "from,to,weight\na,b,\"1,200\"\n"))
        .hasMessageContaining("decimals or thousands");
  }
}
