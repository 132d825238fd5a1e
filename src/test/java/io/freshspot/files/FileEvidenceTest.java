package io.freshspot.files;

import static io.freshspot.files.SampleFiles.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A reader guesses only on evidence, and says what it leaves unread. Here ¶ is a line end. */
class FileEvidenceTest {
  private SampleFiles files;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    files = new SampleFiles(folder);
  }

  private static String text(String file) {
    return file.replace('¶', '\n').replace('\'', '"').replace("TIME", "2010-07-25T11:40:00Z");
  }

  private String friendships(String file) {
    return files.friendships(text(file)).stream()
        .map(row -> row.user() + (row.removed() ? "/" : "-") + row.friend())
        .collect(Collectors.joining(" "));
  }

  private Map<String, Object> inspect(String file) {
    return Inspection.of(files.file(utf8(text(file))), false);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1 2 3 4¶2 1 3¶3 1 2 4¶4 1 3                    | 1-2 1-3 1-4 2-1 2-3 3-1 3-2 3-4 4-1 4-3
          1\t2,3,4¶2\t1,3¶3\t1,2¶4\t1                    | 1-2 1-3 1-4 2-1 2-3 3-1 3-2 4-1
          1 2 3¶2 1 3¶3 1 2                              | 1-2 1-3 2-1 2-3 3-1 3-2
          1 2 3¶2 3 1¶3 4 2¶4 1 2                        | 1-2 2-3 3-4 4-1
          ann bob cy di¶bob ed¶fay gil hal               | ann-bob ann-cy ann-di bob-ed fay-gil fay-hal
          ann\tbob,cy¶di\ted                             | ann-bob ann-cy di-ed
          Ann Lee,Bo Ray¶Bo Ray,Cy de Wit                | Ann Lee-Bo Ray Bo Ray-Cy de Wit
          user,friend1,friend2¶1,2,3¶4,5,                | 1-2 1-3 4-5
          {'user':1,'friends':[{'id':2},{'id':3}]}       | 1-2 1-3
          graph [¶node [ id 1 ]¶node [ id 2 ]¶edge [ source 1 target 2 ] ] | 1-2
          graph [ edge [ source 9000000000 target 2 ] ]  | 9000000000-2
          graph [ node [ id 0 label 'Zo&#233;' ] node [ id 1 name 'b' ] edge [ source 0 target 1 ] ] | Zoé-b
          graph [ node [ id 0 label 'a' ] node [ id 1 label 'a' ] edge [ source 0 target 1 ] ] | 0-1
          *Vertices 3¶1 'ann'¶2 'bob'¶3 'cy'¶*Edges¶1 2  | ann-bob
          *Vertices 3¶*Matrix¶0 1 0¶0 0 -1¶1 0 0         | 1-2 3-1
          {'nodes':[{'id':'a'},{'id':'b'}],¶'links':[{'source':'a','target':'b'}]} | a-b
          {'nodes':[{'id':'a'},{'id':'b'}],'links':[{'source':1,'target':0}]} | b-a
          {'nodes':[{'id':1},{'id':2}],'edges':[[1,2]]}   | 1-2
          %%MatrixMarket matrix coordinate integer general¶3 3 3¶2 1 1¶3 1 1¶3 2 1 | 2-1 3-1 3-2
          % sym unweighted¶% 3 3 3¶1 2 1 1300000000¶1 2 -1 1300000200 | 1-2 1/2
          rel_id,type,origin_id,destination_id¶0,usr,7,8¶1,usr,7,9 | 7-8 7-9
          id,requester_id,addressee_id,state¶4,1,2,ACCEPTED¶9,1,3,REQUEST_SENT | 1-2
          user,friend,is_confirmed¶1,2,t¶1,3,f           | 1-2
          user,friend,accepted_at¶1,2,TIME¶1,3,          | 1-2
          1,2,accepted¶1,3,pending                       | 1-2
          user,friend,time,status¶1,2,TIME,accepted¶2,1,TIME,blocked | 1-2 2/1
          user,other,following¶1,2,true¶2,3,true         | 1-2 2-3
          ,0,1¶0,7,8¶1,7,9¶2,8,9                         | 7-8 7-9 8-9
          {'a':{'b':{'weight':4},'c':{}},'b':{'a':{}}}   | a-b a-c b-a
          {'a':{'b':true,'c':false},'b':{'a':true}}      | a-b b-a
          {'from':{'id':1},'to':{'id':2}}                | 1-2
          left,right,weight¶1,2,5¶3,4,1                  | 1-2 3-4
          one,other,since¶1,3,TIME¶1,4,TIME¶2,3,TIME     | 1-3 1-4 2-3
          user\tfriend¶ann\tLee, Bo¶ann\tRay, Cy          | ann-Lee, Bo ann-Ray, Cy
          1\t2,3¶4\t5,6                                  | 1-2 1-3 4-5 4-6
          1 2 1300000000¶1 3 1300000100                  | 1-2 1-3
          """)
  void readsEveryFriendshipAndNoOther(String file, String expected) {
    assertThat(friendships(file)).isEqualTo(expected);
    assertThat(files.report().rejected()).isZero();
  }

  @Test
  void aTimeMayStandInThePlaceOfKonectsWeight() {
    assertThat(files.friendships("% sym unweighted\n1 2 1300000000"))
        .map(row -> String.valueOf(row.time()))
        .containsExactly("2011-03-13T07:06:40Z");
  }

  @Test
  void anEdgeOfGexfLastsForEachOfItsSpells() {
    assertThat(
            files.friendships(
                """
                <gexf><graph><edges><edge source='a' target='b'><spells>
                <spell start='2009-01-01' end='2009-02-01'/><spell start='2010-01-01'/>
                </spells></edge></edges></graph></gexf>
                """))
        .map(row -> row.time() + (row.removed() ? " ends" : ""))
        .containsExactly(
            "2009-01-01T00:00:00Z", "2009-02-01T00:00:00Z ends", "2010-01-01T00:00:00Z");
  }

  @Test
  void aListOfEdgesMayBeLongerThanOneElement() {
    String edge = "<edge source='a' target='b' label='" + "x".repeat(100_000) + "'/>";
    assertThat(
            files.friendships(
                "<gexf><graph><edges>" + edge.repeat(170) + "</edges></graph></gexf>"))
        .hasSize(170);
  }

  @Test
  void countsTheRowsThatAreNoFriendships() {
    assertThat(
            friendships(
                "user_id,friend_id,status¶a,b,accepted¶a,c,pending¶b,c,blocked¶c,d,declined"))
        .isEqualTo("a-b");
    assertThat(files.report().notes())
        .containsExactly("3 rows are no friendships: 1 blocked, 1 declined, 1 pending");
  }

  @Test
  void noValueIsNoUser() {
    assertThat(friendships("user,friend¶Nan,Na¶c,NULL¶None,d¶e,\\N¶f,NaN¶g,NA"))
        .isEqualTo("Nan-Na");
    assertThat(files.report().rejected()).isEqualTo(5);
    assertThat(friendships("user,friend¶1.0,2.0¶1.0,nan")).isEqualTo("1-2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1 2 0.5¶1 3 0.7                                  | column 3 is not read
          user,friend,status¶1,2,2                         | a status that is not understood
          user,friends¶1,'2,1,3'                           | '1' cannot be her own friend
          user,time,lat,lon,mood¶a,TIME,1.5,2.5,ok         | column 'mood' is not read
          {'a':[{'user':1,'friend':2}],'b':[{'user':3}]}   | 'b' is not read
          %%MatrixMarket matrix coordinate pattern general¶3 3 2¶2 1 | promises 2 entries
          *Vertices 2¶*Edges¶1 2¶*Network b¶*Edges¶2 3     | all after it are not read
          graph [ edge [ source 1 target 2 time 3 ] ]      | column 'time' is not read
          """)
  void saysWhatItLeavesUnread(String file, String note) {
    inspect(file);
    assertThat(files.report().notes()).anySatisfy(said -> assertThat(said).contains(note));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          7\t101\t1333447208¶7\t102\t1333447309¶8\t101\t1333447419           | --places
          0\t0\t1333447208¶0\t1\t1333447309¶0\t1\t1333447419                 | --places
          7\t4f5e3a72e\tTIME\t240¶8\t4b4b87b5f\tTIME\t180                    | --places
          userid,placeid,datetime¶1,2,TIME¶2,1,TIME                          | --places
          {'review_id':'r','user_id':'u','business_id':'b','date':'TIME'}    | --places
          id,name,age¶1,ann,30¶2,bob,31                                      | both hold users
          0 1 1¶1 0 0¶1 0 0                                                  | adjacency matrix
          ,a,b,c¶a,0,4,5¶b,4,0,0¶c,5,0,0                                     | adjacency matrix
          ,0,1,2¶0,0.0,1.0,1.0¶1,1.0,0.0,0.0¶2,1.0,0.0,0.0                   | adjacency matrix
          % bip unweighted¶1 1                                               | two kinds
          /* a */¶graph {¶a -- b¶}                                           | gv2gml
          graph [ edge [ source 1 target 2 ]                                 | cut short
          {'source':{'0':1,'1':2},'target':{'0':2,'1':3}}                    | orient='records'
          """)
  void takesNoOtherTableForFriendships(String file, String advice) {
    assertThatThrownBy(() -> friendships(file)).hasMessageContaining(advice);
    assertThatThrownBy(() -> inspect(file)).hasMessageContaining(advice);
  }

  @Test
  void theUsersChoiceOutweighsTheEvidence() {
    files.columns = Map.of("user", "1", "friend", "2");
    assertThat(friendships("7 101 1333447208¶7 102 1333447309¶8 101 1333447419"))
        .isEqualTo("7-101 7-102 8-101");
  }

  @Test
  void looksPastTheSampleForEvidence() {
    String sorted =
        IntStream.range(0, 300)
            .mapToObj(n -> n / 100 + " " + (1000 + n % 150) + " 1300000000¶")
            .collect(Collectors.joining());
    assertThatThrownBy(() -> friendships(sorted)).hasMessageContaining("--places");
    assertThat(files.friendships(text(sorted + "1000 1 1300000000"))).hasSize(301);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "48.85 2.35 0 1213084687¶48.85 2.35 1 1213084659",
        "48.85,2.35,492,2008-10-23,02:53:04¶48.85,2.35,492,2008-10-23,02:53:09",
        "time,lat,lon,mood¶TIME,48.85,2.35,ok¶TIME,48.85,2.35,ok",
        "time,lat,lon,trip_id¶TIME,48.85,2.35,4¶TIME,48.85,2.35,4",
        "speed,time,lat,lon¶3,TIME,48.85,2.35¶3,TIME,48.85,2.35",
        "[{'id':'c1','createdAt':1496001790,'venue':{'id':'v','location':{'lat':48.85,'lng':2.35}}},"
            + "{'id':'c2','createdAt':1496005790,'venue':{'id':'v','location':{'lat':48.85,'lng':2.35}}}]",
        "{'locations':[{'latitudeE7':488500000,'longitudeE7':23500000,'deviceTag':7,'timestamp':'TIME'},"
            + "{'latitudeE7':488500000,'longitudeE7':23500000,'deviceTag':7,'timestamp':'TIME'}]}"
      })
  void aFileAboutOnePersonNeedsHerId(String file) {
    assertThatThrownBy(() -> inspect(file)).hasMessageContaining("--user");

    files.user = "me";
    assertThat(files.checkIns(text(file)))
        .map(row -> List.of(row.user(), row.lat(), row.lon()))
        .containsExactly(List.of("me", 48.85, 2.35), List.of("me", 48.85, 2.35));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,time,lat,lon¶a,TIME,48.85,2.35¶a,TIME,48.85,2.35",
        "time,lat,lon,speed,taxi_id¶TIME,48.85,2.35,30,a¶TIME,48.85,2.35,31,a",
        "time,lat,lon,ad_id¶TIME,48.85,2.35,a¶TIME,48.85,2.35,a",
        "time,lat,lon,source_user¶TIME,48.85,2.35,a¶TIME,48.85,2.35,a",
        "TIME,48.85,2.35,a¶TIME,48.85,2.35,a",
        "user,time,x_coord,y_coord¶a,TIME,2.35,48.85¶a,TIME,2.35,48.85",
        "user,time,Ycoordinate,Xcoordinate¶a,TIME,48.85,2.35¶a,TIME,48.85,2.35"
      })
  void findsTheUserAndThePositionWhereThereIsEvidence(String file) {
    assertThat(files.checkIns(text(file)))
        .map(row -> List.of(row.user(), row.lat(), row.lon()))
        .containsExactly(List.of("a", 48.85, 2.35), List.of("a", 48.85, 2.35));
  }

  /** Rows of a time, a position and one of seven numbers, as the pattern has them. */
  private static String log(
      String header, String pattern, IntUnaryOperator step, IntUnaryOperator value) {
    return header
        + IntStream.range(0, 210)
            .mapToObj(
                n ->
                    pattern.formatted(
                        1_300_000_000 + n,
                        (488_000 + step.applyAsInt(n)) / 1e4,
                        2.35,
                        11 + value.applyAsInt(n)))
            .collect(Collectors.joining("\n"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"''|%s,%s,%s,%s", "''|%s,%s,%s,%s,v%1$s", "time,lat,lon,courier¶|%s,%s,%s,%s"})
  void numbersAfterThePositionAreUsersIfTheyComeAgainAsUsersDo(String header, String pattern) {
    String mixed = log(text(header), pattern, n -> n % 7 * 100, n -> n % 7);
    String blocks = log(text(header), pattern, n -> n, n -> n / 30);
    for (String file : List.of(mixed, blocks)) {
      assertThat(files.checkIns(file).stream().map(CheckInRow::user).distinct())
          .containsExactly("11", "12", "13", "14", "15", "16", "17");
      assertThat(files.report().notes()).anyMatch(note -> note.contains("is taken as the user"));
    }
  }

  @Test
  void numbersAlongOneTrackAreNoUsers() {
    for (IntUnaryOperator altitude : List.<IntUnaryOperator>of(n -> n % 7, n -> n / 3)) {
      assertThatThrownBy(() -> files.checkIns(log("", "%s,%s,%s,%s", n -> n, altitude)))
          .hasMessageContaining("--user");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,time,lat,lon¶ann,1300000000,48.85,2.35¶bob,1300000900,48.86,2.35",
        "id,time,lat,lon¶17,TIME,48.85,2.35¶23,TIME,48.86,2.35"
      })
  void anIdThatNeverRepeatsIsTheUserIfItIsANameOrAllAreSeenAtOnce(String file) {
    assertThat(inspect(file)).containsEntry("users", 2);
  }

  @Test
  void xIsTheLongitudeInAFolderToo() {
    Source folder =
        files.folder(
            "nodes.csv",
            "node_id,name,x_coord,y_coord\n1,,-71.078,42.365\n2,,-71.079,42.366\n",
            "roads.csv",
            "from_node_id,to_node_id\n1,2\n");
    assertThat(MapFile.read(folder).junction(0).lat()).isEqualTo(42.365);
  }

  @Test
  void severalUsersAreNeverMergedIntoOne() {
    files.user = "me";
    assertThatThrownBy(
            () -> files.checkIns(text("user,time,lat,lon¶a,TIME,1.5,2.5¶b,TIME,1.5,2.5")))
        .hasMessageContainingAll("line 3", "names several");
    for (String header : List.of("", "user_key,time,lat,lon¶")) {
      assertThatThrownBy(
              () -> files.checkIns(text(header + "7,TIME,1.5,2.5¶8,TIME,1.5,2.5¶".repeat(2))))
          .hasMessageContaining("names several");
    }
    assertThat(files.checkIns(text("7,TIME,1.5,2.5¶8,TIME,1.5,2.5")))
        .map(CheckInRow::user)
        .containsExactly("me", "me");
  }

  @Test
  void aPlaceStandsInOnlyForMissingCoordinates() {
    files.places = "p\t40.7\t-74.1\n";
    assertThat(
            files.checkIns(text("user,time,lat,lon,place¶a,TIME,1.5,2.5,p¶a,TIME,,,p¶a,TIME,,,q")))
        .map(CheckInRow::lat)
        .containsExactly(1.5, 40.7);
    assertThat(files.rejections())
        .singleElement()
        .asString()
        .startsWith("4: the place 'q' is not in");
  }

  @Test
  void inspectTellsPlacesFromCheckIns() {
    assertThat(inspect("101\t40.7489\t-73.9922¶102\t40.7197\t-74.0024"))
        .containsEntry("kind", "places")
        .containsEntry("places", 2);
  }
}
