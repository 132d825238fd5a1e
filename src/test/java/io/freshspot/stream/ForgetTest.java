package io.freshspot.stream;

import static io.freshspot.testing.Events.checkIn;
import static io.freshspot.testing.Events.forget;
import static io.freshspot.testing.Events.friends;
import static io.freshspot.testing.Events.unfriend;
import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.wire.InternalTopic;
import io.freshspot.wire.avro.Profile;
import io.freshspot.wire.avro.Selection;
import java.time.Duration;
import java.time.Instant;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ForgetTest {
  private static final Instant T = Rig.START;
  private static final String HER = "someone-to-forget";

  @AutoClose private final Rig rig = new Rig();

  @BeforeEach
  void sheIsAHotspotWithFriendsAndAProfile() {
    rig.send(Rig.town().build()).street("town");
    rig.send(
        checkIn(HER, T, Rig.junction(1)),
        checkIn("b", T, Rig.junction(4)),
        checkIn("c", T, Rig.junction(7)));
    rig.send(friends(HER, "b", T), unfriend("c", HER, T), new Profile(HER, true, null, T));
    assertThat(rig.afterRound("town").getAdded()).contains(HER);
  }

  @Test
  void sheLeavesTheNextSelectionAndEveryStoreButForOneMarker() {
    Selection next = rig.send(forget(HER, null)).afterRound("town");
    assertThat(next.getUsers()).isEqualTo(2);
    assertThat(next.getRemoved()).containsExactly(HER);
    assertThat(rig.storesHolding(HER)).containsExactly(Flow.USER_RECORDS);
    UserRecord marker =
        UserRecord.read(
            Unpack.value(
                rig.store(Flow.USER_RECORDS).get(Bytes.wrap(Pack.key().tag(1).text(HER).bytes()))));
    assertThat(marker.position).isNull();
    assertThat(marker.home).isNull();
  }

  @Test
  void aLongFriendListIsErasedInParts() {
    byte[] added = Pack.value().number(T.toEpochMilli()).flag(true).number(0).bytes();
    for (int i = 0; i < UserStage.FRIENDS_FORGOTTEN_AT_ONCE; i++) {
      rig.store(Flow.USER_FRIENDS)
          .put(Bytes.wrap(Pack.key().text(HER).text("fan" + i).bytes()), added);
    }
    rig.send(friends(HER, "the very last friend", T), forget(HER, null)).afterRound("town");
    assertThat(rig.storesHolding(HER)).containsExactly(Flow.USER_RECORDS);
    assertThat(rig.raw(rig.cluster.name(InternalTopic.BY_USER)))
        .extracting(record -> UserEvent.read(record.value()))
        .hasAtLeastOneElementOfType(UserEvent.ResumeForget.class);
  }

  @Test
  void olderEventsStayIgnoredEvenAfterTheRetention() {
    rig.send(forget(HER, null)).pass(Duration.ofDays(60)).revive();
    rig.send(checkIn(HER, T.plusSeconds(1), Rig.junction(2)), friends("c", HER, T.plusSeconds(1)));
    rig.send(new Profile(HER, false, null, T.plusSeconds(1))).afterRound("town");
    assertThat(rig.storesHolding(HER)).containsExactly(Flow.USER_RECORDS);
  }

  @Test
  void aLaterCheckInStartsAfreshWithoutHerOldFriends() {
    rig.send(forget(HER, null)).pass(Duration.ofSeconds(1));
    Selection next = rig.send(checkIn(HER, rig.now(), Rig.junction(1))).afterRound("town");
    assertThat(next.getUsers()).isEqualTo(3);
    assertThat(next.getBaseline()).isEqualTo(2);
  }
}
