package io.freshspot.wire.registry;

import static io.freshspot.wire.RefusalAssertions.assertRefused;
import static io.freshspot.wire.SampleRecords.noHeaders;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.awaitility.Awaitility.await;

import io.freshspot.wire.Cluster;
import io.freshspot.wire.Codec;
import io.freshspot.wire.Reason;
import io.freshspot.wire.RegistryUnavailableException;
import io.freshspot.wire.SampleRecords;
import io.freshspot.wire.Topic;
import io.freshspot.wire.UnusableRecordException;
import io.freshspot.wire.avro.CheckIn;
import io.freshspot.wire.config.ClusterSettings;
import io.freshspot.wire.format.SerdeFormatTest;
import io.freshspot.wire.registry.StubRegistry.Reply;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serdes;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FailingSchemasTest {
  private static final Duration TIMEOUT = Duration.ofMinutes(1);
  private static final byte[] OF_ID_9 = ByteBuffer.allocate(6).putInt(1, 9).array();

  private final AtomicLong nanos = new AtomicLong();
  @AutoClose private StubRegistry stub;
  private FailingSchemas failing;

  /** Fails as Confluent's does when the registry answers 403. */
  public static final class ForbiddenSerde extends Serdes.WrapperSerde<Object> {
    private static final Deserializer<Object> FORBIDDEN =
        (topic, bytes) -> {
          throw new AuthorizationException("no", new SerdeFormatTest.RestFailure(40301));
        };

    public ForbiddenSerde() {
      super((topic, record) -> new byte[0], FORBIDDEN);
    }
  }

  @BeforeEach
  void start() throws IOException {
    stub = new StubRegistry();
    ClusterSettings settings = new ClusterSettings(stub.client().settings());
    failing = new FailingSchemas(settings, new RegistryHttp(settings), nanos::get);
  }

  @ParameterizedTest
  @CsvSource({"/schemas/guids/, 404", "/schemas/ids/9, 403", "/schemas/ids/9, 500"})
  void aSchemaThatAloneFailsHoldsUpNoOtherAndEndsAsADeadLetter(String path, int status) {
    byte[] good = stub.client().codec(Topic.CHECKINS).encode(SampleRecords.checkIn(), noHeaders());
    fail(path, status);
    Codec<CheckIn> codec = stub.client(FailingSchemas.LIMIT_KEY, "1").codec(Topic.CHECKINS);
    Codec<CheckIn> patient = stub.client().codec(Topic.CHECKINS);
    Headers headers = noHeaders();
    if (path.contains("guids")) {
      headers.add(SchemaId.HEADER, ByteBuffer.allocate(17).put((byte) 1).array());
    }

    // Asked again and again, since on a busy machine a look-up may be too slow at first.
    await()
        .atMost(TIMEOUT)
        .pollDelay(Duration.ZERO)
        .ignoreException(RegistryUnavailableException.class)
        .untilAsserted(
            () -> {
              assertThatExceptionOfType(RegistryUnavailableException.class)
                  .isThrownBy(() -> patient.decode(OF_ID_9, headers))
                  .matches(RegistryUnavailableException::isAboutOneSchema);
              assertThat(patient.decode(good, noHeaders())).isEqualTo(SampleRecords.checkIn());
            });
    assertRefused(
        Reason.UNKNOWN_SCHEMA,
        "HTTP " + status,
        () -> codec.decodeWithin(TIMEOUT, OF_ID_9, headers));
  }

  @Test
  void soItDoesThroughAnotherSerde() {
    Codec<CheckIn> codec =
        stub.client(
                FailingSchemas.LIMIT_KEY, "1", Cluster.SERDE_CLASS, ForbiddenSerde.class.getName())
            .codec(Topic.CHECKINS);

    assertRefused(
        Reason.UNKNOWN_SCHEMA, "HTTP 403", () -> codec.decodeWithin(TIMEOUT, OF_ID_9, noHeaders()));
  }

  @Test
  void theWaitIsAMinuteAndStartsAnewAfterAnOutage() {
    assertThat(verdictAt(0, 500)).isInstanceOf(RegistryUnavailableException.class);
    assertThat(verdictAt(59, 500)).isInstanceOf(RegistryUnavailableException.class);
    assertThat(verdictAt(60, 500)).isInstanceOf(UnusableRecordException.class);

    assertOutageAt(61, 0);
    assertThat(verdictAt(500, 500)).isInstanceOf(RegistryUnavailableException.class);
  }

  @ParameterizedTest
  @CsvSource({
    "/, 500",
    "/schemas/ids/, 403",
    "/schemas/ids/9, 401",
    "/schemas/ids/9, 429",
    "/schemas/ids/9, 502",
    "/schemas/ids/9, 503",
    "/schemas/ids/9, 504"
  })
  void whatIsNotAboutOneSchemaIsAnOutageForEver(String path, int status) {
    fail(path, status);

    assertOutageAt(0, status);
    assertOutageAt(86_400, status);
  }

  private void fail(String path, int status) {
    stub.replies =
        request ->
            request.getRequestURI().getPath().startsWith(path)
                ? Reply.error(status, status)
                : StubRegistry.CHECK_IN;
  }

  private void assertOutageAt(long seconds, int status) {
    assertThatExceptionOfType(RegistryUnavailableException.class)
        .isThrownBy(() -> assertThat(verdictAt(seconds, status)).isNull())
        .matches(outage -> !outage.isAboutOneSchema());
  }

  private RuntimeException verdictAt(long seconds, int status) {
    nanos.set(Duration.ofSeconds(seconds).toNanos());
    return failing.verdict("key", new SchemaId.Serial(9), status, "it failed");
  }
}
