package io.freshspot.stream;

import static io.freshspot.testing.Events.checkIn;
import static io.freshspot.testing.Events.friends;
import static io.freshspot.testing.Events.refresh;
import static io.freshspot.testing.Events.region;
import static io.freshspot.testing.Events.road;
import static io.freshspot.testing.Events.unfriend;
import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.testing.Events;
import io.freshspot.wire.InternalTopic;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.Change;
import io.freshspot.wire.avro.Road;
import io.freshspot.wire.avro.RoadEnd;
import io.freshspot.wire.avro.Selection;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RegionsTest {
  private static final Instant T = Rig.START;
  private static final RoadEnd FAR = new RoadEnd("far", 10.0, 10.0);

  @AutoClose private final Rig rig = new Rig();

  @Test
  void removingARegionErasesItsStateAndPuttingItAgainBringsTheUsersBack() {
    rig.send(Rig.town().build(), friends("a", "b", T)).street("town");
    rig.send(checkIn("a", T, Rig.junction(1)), checkIn("b", T, Rig.junction(4)));
    long sequence = rig.afterRound("town").getSequence();

    rig.remove("town");
    assertThat(rig.revive().pass(Duration.ofSeconds(1)).selections())
        .containsExactly((Selection) null);
    assertThat(rig.storesHolding("town")).as("only the head").containsExactly(Flow.REGION_RECORDS);
    assertThat(rig.meters.find("freshspot.users").gauge()).isNull();

    Selection back = rig.street("town").send(Rig.town().build()).afterRound("town");
    assertThat(back.getBaseline()).isEqualTo(4);
    assertThat(back.getSequence()).isGreaterThan(sequence);
  }

  @Test
  void aRegionRemovedAndPutAgainBetweenTwoTicksGetsFreshArrivals() {
    rig.send(Rig.town().build(), checkIn("a", T, Rig.junction(1)))
        .street("town")
        .afterRound("town");
    rig.remove("town");
    rig.advance(Duration.ofMillis(1));
    assertThat(rig.send(Rig.town().build()).street("town").afterRound("town").getUsers())
        .isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
  void aRemovalTakesTheRoadsSentBeforeItInWhateverOrderTheTopicsAreRead(long seed) {
    Road before = new Road("town", Rig.junction(1), Rig.junction(2), 100.0, Change.ADDED, T);
    Road olderButSentAfter = road("town", Rig.junction(1), Rig.junction(2), T.minusSeconds(1));
    Road sentBothTimes = road("town", Rig.junction(0), Rig.junction(1), T);
    List<Runnable> reads =
        Arrays.asList(
            () -> sendAt(-1, before),
            () -> sendAt(-1, road("town", Rig.junction(1), Rig.junction(5), T)),
            () -> sendAt(-1, sentBothTimes),
            () -> rig.remove("town"),
            () -> sendAt(1, olderButSentAfter),
            () -> sendAt(1, sentBothTimes));
    Collections.shuffle(reads, new Random(seed));
    reads.forEach(Runnable::run);
    rig.send(Rig.town().build(), checkIn("a", T, Rig.junction(1)));
    assertThat(rig.afterRound("town").getBaseline()).isEqualTo(2);
    assertThat(rig.storesHolding("j5")).isEmpty();
  }

  private void sendAt(int seconds, Road road) {
    ProducerRecord<byte[], byte[]> record = Events.encode(rig.cluster, road);
    rig.sendRaw(record.topic(), new TestRecord<>(null, record.value(), T.plusSeconds(seconds)));
  }

  @Test
  void aCheckInOutsideEveryRegionTakesTheUserOutAndIsCounted() {
    rig.send(Rig.town().build(), checkIn("walker", T, Rig.junction(1)), friends("walker", "b", T));
    assertThat(rig.street("town").afterRound("town").getUsers()).isEqualTo(1);
    assertThat(rig.send(checkIn("walker", rig.now(), FAR)).afterRound("town").getUsers()).isZero();
    assertThat(rig.meters.counter("freshspot.checkins.outside").count()).isEqualTo(1);
    assertThat(rig.entries(Flow.REGION_FRIENDSHIPS)).isEmpty();
  }

  @Test
  void aLateRegionFindsItsUsersInSlicesAcrossARevival() {
    rig.street("town").tinySlices = true;
    IntStream.range(0, 450).forEach(u -> rig.send(checkIn("u" + u, T, Rig.junction(u % 10))));
    rig.send(Rig.town().build()).advance(StageProcessor.TICK);
    assertThat(rig.shared.board().routes("town")).isFalse();
    assertThat(rig.revive().afterRound("town").getUsers()).isEqualTo(450);
    assertThat(rig.shared.board().routes("town")).isTrue();
    assertThat(rig.read(Topic.BROADCASTS)).isEmpty();
  }

  @Test
  void aUserWith200000FriendsChangesRegionInSmallRecords() {
    rig.send(Rig.town().build(), region("far", 10, 10).build()).street("town");
    KeyValueStore<Bytes, byte[]> halves = rig.store(Flow.USER_FRIENDS);
    byte[] added = Pack.value().number(T.toEpochMilli()).flag(true).number(0).bytes();
    for (int i = 0; i < 200_000; i++) {
      halves.put(Bytes.wrap(Pack.key().text("star").text("fan" + i).bytes()), added);
    }
    rig.send(
        friends("star", "the very last friend", T),
        checkIn("the very last friend", T, Rig.junction(1)));

    rig.send(checkIn("star", T, FAR), checkIn("star", T.plusSeconds(1), Rig.junction(4)));

    assertThat(rig.afterRound("town").getBaseline()).isEqualTo(4);
    assertThat(rig.entries(Flow.REGION_FRIENDSHIPS)).hasSize(200_001);
    assertThat(rig.raw(rig.cluster.name(InternalTopic.BY_REGION)))
        .allSatisfy(record -> assertThat(record.value().length).isLessThan(10_000));
  }

  @Test
  void stalePositionsOldRemovalsAndOrphanedRoadsGoAfterTheRetention() {
    rig.send(Rig.town().build(), region("slow", 10, 10).setFreshSeconds(86_400 * 100).build());
    rig.street("town").street("orphan").send(refresh("orphan", T));
    rig.send(checkIn("stale", T, Rig.junction(1)), checkIn("still fresh", T, FAR));
    rig.send(unfriend("a", "former", T), friends("a", "lasting", T));
    rig.send(
        new Road(
            "town", Rig.junction(0), new RoadEnd("closed", 48.8, 2.31), 1.0, Change.REMOVED, T));
    List<String> expiring = List.of("stale", "former", "orphan", "closed");

    rig.pass(Duration.ofSeconds(1)).pass(Duration.ofDays(29));
    assertThat(expiring).allSatisfy(text -> assertThat(rig.storesHolding(text)).isNotEmpty());

    rig.pass(Duration.ofDays(2));
    assertThat(expiring).allSatisfy(text -> assertThat(rig.storesHolding(text)).isEmpty());
    assertThat(List.of("still fresh", "lasting", "j9"))
        .allSatisfy(text -> assertThat(rig.storesHolding(text)).isNotEmpty());
  }
}
