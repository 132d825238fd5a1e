package io.freshspot.stream.intake;

import static io.freshspot.testing.Events.checkIn;
import static io.freshspot.testing.Events.friends;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.freshspot.stream.TopologyFixture;
import io.freshspot.stream.store.BinaryWriter;
import io.freshspot.stream.task.TopologyNames;
import io.freshspot.testing.Events;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.Change;
import io.freshspot.wire.avro.DeadLetter;
import io.freshspot.wire.avro.Road;
import io.freshspot.wire.avro.Selection;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IntakeStageTest {
  private static final Instant T = TopologyFixture.START;

  @AutoClose private final TopologyFixture fixture = new TopologyFixture();

  @BeforeEach
  void oneUserInTown() {
    fixture
        .send(TopologyFixture.town().setK(2).build(), checkIn("a", T, TopologyFixture.junction(1)))
        .street("town");
  }

  @Test
  void unusableRecordsBecomeDeadLettersAndChangeNothing() {
    String at = "{'user':'a','time':%s,'lat':%s,'lon':%s}";
    long soon = T.toEpochMilli() + 1000;
    String town = "{'id':'town','south':1,'west':1,'north':2,'east':2,%s}";
    Selection before = fixture.afterRound("town");

    fixture.sendRaw(Topic.CHECKINS, null, null);
    fixture.sendRaw(Topic.CHECKINS, null, new byte[0]);
    fixture.sendJson(Topic.CHECKINS, "neither");
    fixture.sendRaw(Topic.CHECKINS, null, new byte[] {0, 0, 1, 0, 0, 2});
    fixture.sendJson(Topic.CHECKINS, at.formatted(soon, 91, 2));
    fixture.sendJson(Topic.CHECKINS, at.formatted(soon, 0.0001, 0));
    fixture.sendJson(Topic.CHECKINS, at.formatted("'2099-01-01T00:00:00Z'", 10, 10));
    fixture.sendJson(Topic.CHECKINS, at.formatted(soon / 1000, 10, 10));
    fixture.send(friends("a", "a", T), friends("a", "", T));
    fixture.send(
        new Road(
            "town",
            TopologyFixture.junction(1),
            TopologyFixture.junction(2),
            Double.NaN,
            Change.ADDED,
            T,
            null,
            null,
            null));
    fixture.sendRaw(Topic.REGIONS, null, null);
    fixture.sendRaw(Topic.REGIONS, new byte[] {(byte) 0xFF}, null);
    fixture.sendJson(Topic.REGIONS, town.formatted("'algorithm':'magic'"));
    for (String setting : List.of("'k':1000000", "'hops':99", "'socialHops':99")) {
      fixture.sendJson(Topic.REGIONS, town.formatted(setting));
    }

    List<DeadLetter> letters = fixture.read(Topic.DEAD_LETTERS);
    assertThat(letters.stream().map(DeadLetter::getReason).collect(Collectors.joining(" ")))
        .isEqualTo(
            "EMPTY EMPTY MALFORMED UNKNOWN_SCHEMA INVALID_COORDINATES NULL_ISLAND TIME_IN_FUTURE"
                + " TIME_IN_SECONDS SELF_FRIENDSHIP INVALID_ID INVALID_WEIGHT EMPTY INVALID_ID"
                + " INVALID_VALUE LIMIT_EXCEEDED LIMIT_EXCEEDED LIMIT_EXCEEDED");
    assertThat(letters.get(2).getValue()).isEqualTo(ByteBuffer.wrap("neither".getBytes(UTF_8)));
    assertThat(letters.get(2).getTopic()).isEqualTo("freshspot.checkins");
    assertThat(letters.get(16).getMessage()).contains("socialHops", "limit is 0 to 3");
    assertThat(fixture.meters.counter("freshspot.dead.letters", "reason", "EMPTY").count())
        .isEqualTo(3);
    assertThat(fixture.revive().afterRound("town")).isEqualTo(before);
    assertThat(fixture.dependencies.directory().locator().regions())
        .containsExactly(TopologyFixture.town().setK(2).build());
    assertThat(
            fixture
                .send(checkIn("b", T, TopologyFixture.junction(5)))
                .afterRound("town")
                .getUsers())
        .isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(ints = {1_040_000, 5_000_000})
  void aHugeUnusableRecordIsCutToFit(int size) {
    fixture.sendRaw(Topic.CHECKINS, null, "x".repeat(size).getBytes(UTF_8));
    TestRecord<byte[], byte[]> letter =
        fixture.raw(fixture.cluster.name(Topic.DEAD_LETTERS)).get(0);
    assertThat(letter.value().length).isLessThan(1_000_000);
    assertThat(
            fixture
                .cluster
                .codec(Topic.DEAD_LETTERS)
                .decode(letter.value(), letter.headers())
                .getTruncated())
        .isTrue();
  }

  @Test
  void anInputsKeyHeadersAndTimestampReachNoOutput() {
    fixture.send(checkIn("b", T, TopologyFixture.junction(5))).afterRound("town");
    byte[] value =
        Events.encode(fixture.cluster, checkIn("a", fixture.now(), TopologyFixture.junction(1)))
            .value();
    Headers headers = new RecordHeaders().add("trace", new byte[] {1});
    Instant far = Instant.parse("2099-01-01T00:00:00Z");
    fixture.sendRaw(
        fixture.cluster.name(Topic.CHECKINS),
        new TestRecord<>(new byte[] {9}, value, headers, far));
    TestRecord<byte[], byte[]> broadcast =
        fixture.raw(fixture.cluster.name(Topic.BROADCASTS)).get(0);
    assertThat(broadcast.key()).asString(UTF_8).isEqualTo("town");
    assertThat(broadcast.headers()).isEmpty();
    assertThat(broadcast.getRecordTime()).isEqualTo(fixture.now());
  }

  @Test
  void recordsWaitOutARegistryOutageAndSettingsKeepTheirOrder() {
    byte[] checkIn = fixture.inAnotherSchema(checkIn("b", T, TopologyFixture.junction(5)));
    byte[] settings = fixture.inAnotherSchema(TopologyFixture.town().setK(7).build());
    fixture.stopRegistry();

    fixture.sendRaw(Topic.CHECKINS, null, checkIn);
    fixture.sendRaw(Topic.REGIONS, null, settings);
    fixture.send(
        TopologyFixture.town().setK(9).build(), checkIn("c", T, TopologyFixture.junction(8)));
    assertThat(fixture.revive().afterRound("town").getUsers()).isEqualTo(2);
    assertThat(fixture.dependencies.status().outage()).get().asString().contains("registry");

    fixture.restartRegistry();
    await()
        .pollInSameThread()
        .atMost(Duration.ofSeconds(60))
        .until(() -> fixture.pass(Duration.ofSeconds(1)).dependencies.status().outage().isEmpty());
    assertThat(fixture.afterRound("town").getUsers()).isEqualTo(3);
    assertThat(fixture.dependencies.directory().locator().regions().get(0).getK()).isEqualTo(9);
    assertThat(fixture.read(Topic.DEAD_LETTERS)).isEmpty();
    assertThat(fixture.entries(TopologyNames.INTAKE_WAITING)).isEmpty();
  }

  @Test
  void aFaultWhileAValidRecordIsAppliedFailsTheTaskInsteadOfMakingADeadLetter() {
    fixture.edit(
        TopologyNames.USER_RECORDS,
        store -> store.put(BinaryWriter.key().tag(1).text("a").bytes(), new byte[] {99}));
    assertThatThrownBy(
            () -> fixture.send(checkIn("a", T.plusSeconds(1), TopologyFixture.junction(2))))
        .isInstanceOf(StreamsException.class)
        .hasStackTraceContaining("format version 99");
    assertThat(fixture.read(Topic.DEAD_LETTERS)).isEmpty();
  }

  @Test
  void aRecordGetsTheSameVerdictWheneverItIsRead() {
    Instant sent = fixture.now();
    byte[] ahead =
        Events.encode(
                fixture.cluster, checkIn("a", sent.plusSeconds(301), TopologyFixture.junction(1)))
            .value();
    fixture.advance(Duration.ofHours(1));
    fixture.sendRaw(fixture.cluster.name(Topic.CHECKINS), new TestRecord<>(null, ahead, sent));

    assertThat(fixture.read(Topic.DEAD_LETTERS))
        .map(DeadLetter::getReason)
        .containsExactly("TIME_IN_FUTURE");
  }

  @Test
  void aProducersOwnTimestampRefusesNothingAndLeavesNoHeaderBehind() {
    Headers marked =
        new RecordHeaders().add(TimestampTypeInterceptor.PRODUCER_STAMPED, new byte[0]);
    byte[] timely =
        Events.encode(fixture.cluster, checkIn("a", fixture.now(), TopologyFixture.junction(1)))
            .value();
    for (byte[] value : List.of(timely, new byte[] {1})) {
      fixture.sendRaw(
          fixture.cluster.name(Topic.CHECKINS),
          new TestRecord<>(null, value, marked, Instant.EPOCH));
    }

    assertThat(fixture.read(Topic.DEAD_LETTERS))
        .singleElement()
        .satisfies(
            letter -> {
              assertThat(letter.getReason()).isEqualTo("MALFORMED");
              assertThat(letter.getHeaders()).isEmpty();
            });
  }
}
