package io.freshspot.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FriendshipFileTest {
  private static final Instant JULY = Instant.parse("2010-07-25T11:40:00Z");
  private static final Instant AUGUST = Instant.parse("2010-08-25T11:40:00Z");

  private SampleFiles files;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    files = new SampleFiles(folder);
  }

  private static FriendshipRow added(String user, String friend) {
    return new FriendshipRow(user, friend, null, false);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1\t2\n1\t3\n",
        "1 2\n1\t3\n",
        "# Undirected graph\n# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n1\t2\n1\t3\n",
        "% sym unweighted\n1 2 1\n1 3 1\n",
        "Friend ID;User ID\n2;1\n3;1\n",
        "Person.id|Person.id\n1|2\n1|3\n",
        ",a,b\n0,1,2\n1,1,3\n",
        "id,follower_id,followee_id\n7,1,2\n9,1,3\n",
        "Friendships of 2010\n\nsource,target,weight\n1.0,2.0,0.5\n1.0,3.0,0.7\n",
        "{\"user\":1,\"friend\":2}\n{\"friend\":\"3\",\"user\":\"1\"}\n",
        "{\"user_id\":1,\"friends\":[2,3]}\n{\"user_id\":4,\"friends\":[]}\n",
        "[[1,2],[1,3]]"
      })
  void readsTheSamePairsFromEveryLayout(String file) {
    assertThat(files.friendships(file)).containsExactly(added("1", "2"), added("1", "3"));
    assertThat(files.report().rejected()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"user1,user2,user3", "x,y,z", "ann,bob,cy", "ann,bob,7"})
  void theFirstPairIsNotMistakenForAHeader(String a, String b, String c) {
    assertThat(files.friendships(a + "," + b + "\n" + a + "," + c))
        .containsExactly(added(a, b), added(a, c));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "user,friend,time,change\n1,2,JULY,ADDED\n2,1,AUGUST,REMOVED",
        "user,friend,action,timestamp\n1,2,+,1280058000\n2,1,-,1282736400",
        "user,friend,time,removed\n1,2,JULY,false\n2,1,AUGUST,true",
        "user,friend,time,active\n1,2,JULY,1\n2,1,AUGUST,0",
        "user,friend,time,status\n1,2,JULY,friend\n2,1,AUGUST,unfriended",
        "1\t2\tJULY\n2\t1\tAUGUST\tremove",
        "JULY add 1 2\nAUGUST remove 2 1"
      })
  void readsTimesAndRemovals(String file) {
    assertThat(
            files.friendships(
                file.replace("JULY", JULY.toString()).replace("AUGUST", AUGUST.toString())))
        .containsExactly(
            new FriendshipRow("1", "2", JULY, false), new FriendshipRow("2", "1", AUGUST, true));
  }

  @Test
  void aStartAndAnEndMakeTwoChanges() {
    assertThat(
            files.friendships("user,friend,since,until\n1,2," + JULY + "," + AUGUST + "\n1,3,,\n"))
        .containsExactly(
            new FriendshipRow("1", "2", JULY, false),
            new FriendshipRow("1", "2", AUGUST, true),
            added("1", "3"));
  }

  @Test
  void findsARemovalLongAfterTheFirstRows() {
    String json =
        "{\"user\":1,\"friend\":2}\n".repeat(300) + "{\"user\":1,\"friend\":2,\"removed\":true}";
    for (String file : List.of(json, "1,2,\n".repeat(300) + "1,2,removed")) {
      assertThat(files.friendships(file))
          .hasSize(301)
          .filteredOn(FriendshipRow::removed)
          .hasSize(1);
    }
  }

  @Test
  void rejectsWhatIsNoFriendship() {
    assertThat(files.friendships("user,friend,change\n1,2,\n3,3,\n4\n5,6,maybe\n"))
        .containsExactly(added("1", "2"));
    assertThat(files.rejections())
        .containsExactly(
            "3: '3' cannot be her own friend",
            "4: the friend id is missing",
            "5: cannot tell if 'maybe' is added or removed");
  }

  @Test
  void anEmptyFileHasNone() {
    assertThat(files.friendships("")).isEmpty();
    assertThat(files.friendships("user,friend\n")).isEmpty();
  }

  @Test
  void checkInsAreNotTakenForFriendships() {
    assertThatThrownBy(() -> files.friendships("1\t" + JULY + "\t48.8\t2.3\t7"))
        .hasMessageContaining("looks like check-ins");
  }

  @Test
  void takesTheChosenColumns() {
    files.columns = Map.of("user", "3", "friend", "2");
    assertThat(files.friendships("9,2,1\n8,3,1\n"))
        .containsExactly(added("1", "2"), added("1", "3"));
  }
}
