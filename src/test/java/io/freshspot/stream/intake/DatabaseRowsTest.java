package io.freshspot.stream.intake;

import static io.freshspot.testing.Events.checkIn;
import static io.freshspot.testing.Events.forget;
import static io.freshspot.testing.Events.friends;
import static io.freshspot.wire.SampleRecords.json;
import static io.freshspot.wire.SampleRecords.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.freshspot.stream.TopologyFixture;
import io.freshspot.stream.task.TopologyNames;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.Broadcast;
import io.freshspot.wire.avro.ChosenHotspot;
import io.freshspot.wire.avro.DeadLetter;
import io.freshspot.wire.avro.Profile;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Two users who know two roads each, and four as friends. */
class DatabaseRowsTest {
  private static final Instant T = TopologyFixture.START;
  private static final String PAIR = "{'user_id':'a','friend_id':'b'}";
  private static final String SURROGATE_KEY = "{'schema':{},'payload':{'id':1}}";

  @AutoClose private final TopologyFixture fixture = new TopologyFixture();

  @BeforeEach
  void twoUsersInTown() {
    fixture
        .send(
            TopologyFixture.town().setK(2).build(),
            checkIn("a", T, TopologyFixture.junction(1)),
            checkIn("b", T, TopologyFixture.junction(5)))
        .street("town");
  }

  @Test
  void theLastChangeOfATransactionHoldsAndItsTombstonesDoNothing() {
    String key = "{'schema':{},'payload':" + PAIR + "}";
    send(Topic.FRIENDSHIPS, key, change("d", PAIR));
    fixture.revive().advance(Duration.ofSeconds(1));
    send(Topic.FRIENDSHIPS, key, null);
    send(Topic.FRIENDSHIPS, key, change("c", PAIR));
    assertThat(baseline()).isEqualTo(4);

    send(Topic.FRIENDSHIPS, SURROGATE_KEY, change("d", PAIR));
    assertThat(fixture.revive().dependencies.status().outage()).isEmpty();
    send(Topic.FRIENDSHIPS, SURROGATE_KEY, null);
    assertThat(baseline()).isEqualTo(2);
    assertThat(fixture.read(Topic.DEAD_LETTERS)).isEmpty();
    assertThat(fixture.entries(TopologyNames.INTAKE_WAITING)).isEmpty();
  }

  @Test
  void aTombstoneOnItsOwnDeletesTheRowThatItsKeyNamesOrIsADeadLetter() {
    fixture.send(friends("a", "b", T));
    send(Topic.FRIENDSHIPS, "another", change("d", "{'user_id':'x','friend_id':'y'}"));
    send(Topic.FRIENDSHIPS, SURROGATE_KEY, null);
    send(Topic.FRIENDSHIPS, PAIR, null);
    send(Topic.FRIENDSHIPS, "a", null);
    assertThat(baseline()).isEqualTo(4);
    assertThat(fixture.read(Topic.DEAD_LETTERS))
        .hasSize(3)
        .allMatch(letter -> letter.getReason().equals("EMPTY"))
        .first()
        .extracting(DeadLetter::getMessage)
        .asString()
        .contains("delete.tombstone.handling.mode");

    send(Topic.FRIENDSHIPS, "{'schema':{},'payload':" + PAIR + "}", null);
    assertThat(baseline()).isEqualTo(2);
  }

  @Test
  void aDeletedCheckInTakesHerOutOnlyIfItIsHerLatest() {
    String row = "{'user_id':'a','created_at':'%s'}";
    send(Topic.CHECKINS, "1", change("d", row.formatted(T.minusSeconds(1))));
    assertThat(fixture.afterRound("town").getUsers()).isEqualTo(2);

    send(Topic.CHECKINS, "2", change("d", row.formatted(T)));
    assertThat(fixture.afterRound("town").getUsers()).isEqualTo(1);
  }

  @Test
  void aDeletedProfileOptsOut() {
    send(Topic.PROFILES, "1", change("d", "{'user_id':'a','eligible':true}"));

    assertThat(fixture.afterRound("town").getHotspots())
        .map(ChosenHotspot::getUser)
        .containsExactly("b");
  }

  @Test
  void aDeletedCommandIsNotCarriedOutAndADeletedRegionIsRemoved() {
    send(Topic.COMMANDS, "1", "{'action':'FORGET','user':'a','__deleted':'true'}");
    send(Topic.COMMANDS, "1", null);
    assertThat(fixture.afterRound("town").getUsers()).isEqualTo(2);

    send(Topic.REGIONS, SURROGATE_KEY, change("d", "{'id':'town'}"));
    send(Topic.REGIONS, SURROGATE_KEY, null);
    assertThat(fixture.dependencies.directory().locator().regions()).isEmpty();
    assertThat(fixture.read(Topic.DEAD_LETTERS)).isEmpty();
  }

  @Test
  void aDeletionAndItsTombstoneStayBehindARowThatWaitsForTheRegistry() {
    byte[] inserted = fixture.inAnotherSchema(checkIn("c", T, TopologyFixture.junction(8)));
    fixture.stopRegistry();
    fixture.sendRaw(Topic.CHECKINS, utf8("1"), inserted);
    send(Topic.CHECKINS, "1", change("d", "{'user_id':'c','created_at':'" + T + "'}"));
    send(Topic.CHECKINS, "1", null);
    fixture.pass(Duration.ofSeconds(2)).restartRegistry();

    await()
        .pollInSameThread()
        .atMost(Duration.ofSeconds(60))
        .until(() -> fixture.pass(Duration.ofSeconds(1)).dependencies.status().outage().isEmpty());
    assertThat(fixture.afterRound("town").getUsers()).isEqualTo(2);
    assertThat(fixture.read(Topic.DEAD_LETTERS)).isEmpty();
  }

  @Test
  void aDeletedProfileOptsOutAtOnceBehindOneThatWaitsForTheRegistry() {
    assertThat(fixture.afterRound("town").getHotspots()).hasSize(2);
    byte[] other = fixture.inAnotherSchema(new Profile("c", true, null, T));
    fixture.stopRegistry();
    fixture.sendRaw(Topic.PROFILES, null, other);
    send(Topic.PROFILES, "1", change("d", "{'user_id':'a'}"));

    fixture.send(
        checkIn("a", fixture.now(), TopologyFixture.junction(2)),
        checkIn("b", fixture.now(), TopologyFixture.junction(6)));
    assertThat(fixture.read(Topic.BROADCASTS)).map(Broadcast::getUser).containsExactly("b");
  }

  @Test
  void aTombstoneDeletesARowThatCameBackAfterADeletionWithoutOne() {
    String key = "{'schema':{},'payload':" + PAIR + "}";
    send(Topic.FRIENDSHIPS, key, change("d", PAIR));
    send(Topic.FRIENDSHIPS, key, change("c", PAIR));
    send(Topic.FRIENDSHIPS, key, null);

    assertThat(baseline()).isEqualTo(2);
  }

  @Test
  void theRowsOfAForgottenUserLeaveNoFriendshipStoredWhenTheyAreDeleted() {
    fixture.send(friends("a", "b", T.minusSeconds(9)), forget("a", T));
    fixture.advance(Duration.ofSeconds(1));
    send(Topic.FRIENDSHIPS, "1", change("d", PAIR, fixture.now()));
    assertThat(fixture.entries(TopologyNames.USER_FRIENDS)).isEmpty();

    fixture.send(checkIn("a", fixture.now(), TopologyFixture.junction(1)));
    send(Topic.FRIENDSHIPS, "1", change("c", PAIR, fixture.now()));
    assertThat(baseline()).isEqualTo(4);
  }

  @Test
  void aDeletionBeforeItsRowHoldsForAUserWhoCameBack() {
    fixture.send(forget("a", T.minusSeconds(9)));
    send(Topic.FRIENDSHIPS, "1", change("d", PAIR));
    fixture.send(friends("a", "b", T.minusSeconds(5)));

    assertThat(baseline()).isEqualTo(2);
  }

  private double baseline() {
    return fixture.afterRound("town").getBaseline();
  }

  /** All changes are of one transaction. */
  private static String change(String op, String row) {
    return change(op, row, T);
  }

  private static String change(String op, String row, Instant commit) {
    return "{'op':'%s','%s':%s,'source':{'ts_ms':%s}}"
        .formatted(op, op.equals("d") ? "before" : "after", row, commit.toEpochMilli());
  }

  private void send(Topic<?> topic, String key, String value) {
    fixture.sendRaw(topic, utf8(json(key)), value == null ? null : utf8(json(value)));
  }
}
