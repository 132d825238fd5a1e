package io.freshspot.wire.format;

import static io.freshspot.wire.RefusalAssertions.assertRefused;
import static io.freshspot.wire.SampleRecords.noHeaders;
import static io.freshspot.wire.SampleRecords.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.freshspot.wire.Cluster;
import io.freshspot.wire.ClusterException;
import io.freshspot.wire.Codec;
import io.freshspot.wire.ContainerFileSerde;
import io.freshspot.wire.PlainJson;
import io.freshspot.wire.Reason;
import io.freshspot.wire.RegistryUnavailableException;
import io.freshspot.wire.SampleRecords;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.CheckIn;
import io.freshspot.wire.avro.Decline;
import java.io.EOFException;
import java.math.BigDecimal;
import java.net.ConnectException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import javax.net.ssl.SSLHandshakeException;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.junit.jupiter.api.Test;

public class SerdeFormatTest {
  private static final Duration TIMEOUT = Duration.ofMinutes(1);

  private static volatile Supplier<Object> script;

  /** Reads whatever the test's script returns. */
  public static final class Scripted implements Serde<Object> {
    @Override
    public Serializer<Object> serializer() {
      return (topic, record) -> (byte[]) script.get();
    }

    @Override
    public Deserializer<Object> deserializer() {
      return (topic, bytes) -> script.get();
    }
  }

  /** Has the methods of Confluent's RestClientException. */
  public static final class RestFailure extends Exception {
    private static final long serialVersionUID = 1;

    private final int code;

    public RestFailure(int code) {
      this.code = code;
    }

    public int getStatus() {
      return code / 100;
    }

    public int getErrorCode() {
      return code;
    }
  }

  @Test
  void everyRecordGoesThroughAnotherSerdeWithNoRegistry() {
    Cluster cluster = with(ContainerFileSerde.class.getName());
    cluster.checkRegistry();
    cluster.registerSchemas();

    Topic.ALL.forEach(topic -> assertRoundTrip(cluster, topic));
  }

  @Test
  void jsonIsStillReadAndJunkStillRefused() {
    Codec<CheckIn> codec = with(ContainerFileSerde.class.getName()).codec(Topic.CHECKINS);

    assertThat(codec.decode(utf8(PlainJson.of(SampleRecords.checkIn())), noHeaders()))
        .isEqualTo(SampleRecords.checkIn());
    assertRefused(Reason.MALFORMED, "serde", () -> codec.decode(utf8("some junk"), noHeaders()));
  }

  @Test
  void theSerdesOutagesStayOutages() {
    for (Exception cause :
        List.of(
            new ConnectException("refused"),
            new SSLHandshakeException("untrusted"),
            new TimeoutException("slow"),
            new AuthenticationException("who?"),
            new RestFailure(50001),
            new RestFailure(40400))) {
      Codec<CheckIn> codec = failingWith(cause);
      assertThatExceptionOfType(RegistryUnavailableException.class)
          .as("%s", cause)
          .isThrownBy(() -> codec.decode(utf8("unframed"), noHeaders()));
      assertThatExceptionOfType(RegistryUnavailableException.class)
          .isThrownBy(() -> codec.encode(SampleRecords.checkIn(), noHeaders()));
    }
  }

  @Test
  void theSerdesOtherFailuresAreTheRecordsFault() {
    for (Exception cause :
        List.of(new EOFException(), new RestFailure(40403), new IndexOutOfBoundsException())) {
      Codec<CheckIn> codec = failingWith(cause);
      assertRefused(
          Reason.MALFORMED, "serde", () -> codec.decodeWithin(TIMEOUT, new byte[6], noHeaders()));
    }
  }

  @Test
  void aSerdeThatHangsOnANewSchemaDoesNotHoldTheCaller() {
    CompletableFuture<Object> answer = new CompletableFuture<>();
    script = answer::join;
    Codec<CheckIn> codec = with(Scripted.class.getName()).codec(Topic.CHECKINS);

    assertThatExceptionOfType(RegistryUnavailableException.class)
        .isThrownBy(() -> codec.decode(new byte[6], noHeaders()));

    answer.complete(SampleRecords.checkIn());
    assertThat(codec.decodeWithin(TIMEOUT, new byte[6], noHeaders()))
        .isEqualTo(SampleRecords.checkIn());
  }

  @Test
  void anOutageShowsAtTheStartAndNotAtTheFirstSelection() {
    failingWith(new ConnectException("refused"));

    assertThatExceptionOfType(RegistryUnavailableException.class)
        .isThrownBy(with(Scripted.class.getName())::registerSchemas);
  }

  @Test
  void logicalTypesThatTheSerdeHasConvertedKeepTheirValues() {
    GenericRecord row =
        new GenericData.Record(
            SampleRecords.schema(
                """
                {'type':'record','name':'R','fields':[
                  {'name':'user','type':{'type':'bytes','logicalType':'decimal','precision':9}},
                  {'name':'time','type':['null',{'type':'long','logicalType':'timestamp-micros'}]}]}
                """));
    row.put("user", BigDecimal.valueOf(12345));
    row.put("time", SampleRecords.TIME);
    script = () -> row;

    assertThat(
            with(Scripted.class.getName()).codec(Topic.DECLINES).decode(new byte[1], noHeaders()))
        .isEqualTo(new Decline("12345", null, SampleRecords.TIME));
  }

  @Test
  void aClassThatIsNoSerdeStopsTheStart() {
    for (String name : List.of("no.such.Serde", "java.lang.String")) {
      assertThatExceptionOfType(ClusterException.class)
          .isThrownBy(with(name)::registerSchemas)
          .withMessageContaining("serde.class " + name);
    }
  }

  private static <T extends SpecificRecord> void assertRoundTrip(Cluster cluster, Topic<T> topic) {
    Codec<T> codec = cluster.codec(topic);
    T sample = SampleRecords.of(topic);
    byte[] value = codec.encode(sample, noHeaders());

    assertThat(value).startsWith(utf8("Obj"));
    assertThat(codec.decode(value, noHeaders())).isEqualTo(sample);
  }

  private static Codec<CheckIn> failingWith(Exception cause) {
    script =
        () -> {
          throw new SerializationException("failed", cause);
        };
    return with(Scripted.class.getName()).codec(Topic.CHECKINS);
  }

  private static Cluster with(String serde) {
    return new Cluster(Map.of(Cluster.SERDE_CLASS, serde));
  }
}
