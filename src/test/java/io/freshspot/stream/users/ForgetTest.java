package io.freshspot.stream.users;

import static io.freshspot.testing.Events.checkIn;
import static io.freshspot.testing.Events.forget;
import static io.freshspot.testing.Events.friends;
import static io.freshspot.testing.Events.unfriend;
import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.stream.TopologyFixture;
import io.freshspot.stream.messages.EventBatch;
import io.freshspot.stream.messages.UserEvent;
import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.BinaryWriter;
import io.freshspot.stream.store.StoredFormat;
import io.freshspot.stream.task.TopologyNames;
import io.freshspot.wire.InternalTopic;
import io.freshspot.wire.avro.Profile;
import io.freshspot.wire.avro.Selection;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ForgetTest {
  private static final Instant T = TopologyFixture.START;
  private static final String HER = "someone-to-forget";

  @AutoClose private final TopologyFixture fixture = new TopologyFixture();

  @BeforeEach
  void sheIsAHotspotWithFriendsAndAProfile() {
    fixture.send(TopologyFixture.town().build()).street("town");
    fixture.send(
        checkIn(HER, T, TopologyFixture.junction(1)),
        checkIn("b", T, TopologyFixture.junction(4)),
        checkIn("c", T, TopologyFixture.junction(7)));
    fixture.send(friends(HER, "b", T), unfriend("c", HER, T), new Profile(HER, true, null, T));
    assertThat(fixture.afterRound("town").getAdded()).contains(HER);
  }

  @Test
  void sheLeavesTheNextSelectionAndEveryStoreButForOneMarker() {
    assertThat(fixture.send(forget(HER, null)).selections().get(0).getRemoved())
        .containsExactly(HER);
    assertThat(fixture.afterRound("town").getUsers()).isEqualTo(2);
    assertThat(fixture.storesHolding(HER)).containsExactly(TopologyNames.USER_RECORDS);
    UserRecord marker =
        UserRecord.read(
            BinaryReader.value(
                StoredFormat.USER_RECORD,
                fixture
                    .unpack(TopologyNames.USER_RECORDS)
                    .get(BinaryWriter.key().tag(1).text(HER).bytes())));
    assertThat(marker.position).isNull();
    assertThat(marker.region).isNull();
  }

  @Test
  void aLongFriendListIsErasedInParts() {
    fixture.addFans(HER, UserEraser.FRIENDS_AT_ONCE);
    fixture.send(friends(HER, "the very last friend", T), forget(HER, null)).afterRound("town");
    assertThat(fixture.storesHolding(HER)).containsExactly(TopologyNames.USER_RECORDS);
    assertThat(fixture.raw(fixture.cluster.name(InternalTopic.BY_USER)))
        .flatMap(record -> EventBatch.readByUser("", record.value(), 0).events())
        .map(EventBatch.ForUser::event)
        .hasAtLeastOneElementOfType(UserEvent.ResumeForget.class);
  }

  @Test
  void olderEventsStayIgnoredEvenAfterTheRetention() {
    fixture.send(forget(HER, null)).pass(Duration.ofDays(60)).revive();
    fixture.send(
        checkIn(HER, T.plusSeconds(1), TopologyFixture.junction(2)),
        friends("c", HER, T.plusSeconds(1)));
    fixture.send(new Profile(HER, false, null, T.plusSeconds(1))).afterRound("town");
    assertThat(fixture.storesHolding(HER)).containsExactly(TopologyNames.USER_RECORDS);
  }

  @Test
  void aLaterCheckInStartsAfreshWithoutHerOldFriends() {
    fixture.send(forget(HER, null)).pass(Duration.ofSeconds(1));
    Selection next =
        fixture.send(checkIn(HER, fixture.now(), TopologyFixture.junction(1))).afterRound("town");
    assertThat(next.getUsers()).isEqualTo(3);
    assertThat(next.getBaseline()).isEqualTo(2);
  }
}
