package io.freshspot.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.local.LocalRegistry;
import io.freshspot.testing.ChildProcess;
import io.freshspot.wire.avro.CheckIn;
import io.freshspot.wire.format.AvroReader;
import io.freshspot.wire.format.ConfluentFormat;
import io.freshspot.wire.format.ReadNotes;
import io.freshspot.wire.registry.SchemaId;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Mutated records end as a valid record or a refusal, in a 48 MB heap with a small stack. Choose
 * others with {@code -Dfreshspot.fuzz.seed} and {@code -Dfreshspot.fuzz.rounds}.
 */
class DecoderFuzzIT {
  private static final List<byte[]> SPLICES = new ArrayList<>();
  private static final List<Schema> OTHER_TYPES =
      Stream.of(
              "'null'",
              "'boolean'",
              "'int'",
              "'float'",
              "'bytes'",
              "[]",
              "['string','null','double']",
              "{'type':'fixed','name':'F','size':2000000000}",
              "{'type':'enum','name':'E','symbols':[]}",
              "{'type':'array','items':'null'}",
              "{'type':'array','items':{'type':'record','name':'Empty','fields':[]}}",
              "{'type':'map','values':{'type':'array','items':'long'}}",
              "{'type':'record','name':'Loop','fields':[{'name':'roads','type':'Loop'}]}",
              "{'type':'record','name':'Tree','fields':[{'name':'x','type':{'type':'array','items':'Tree'}}]}")
          .map(SampleRecords::schema)
          .toList();

  static {
    for (String hex :
        List.of("feffffff0f", "feffffffffffffffff01", "ffffffffffffffffff01", "01", "eda080")) {
      SPLICES.add(HexFormat.of().parseHex(hex));
    }
    for (String text :
        List.of(
            "[",
            "{",
            "\"",
            "null",
            "NaN",
            "-",
            "1e999",
            "\\ud800",
            "\\u0000",
            "\"x\":[],",
            "+02")) {
      SPLICES.add(SampleRecords.utf8(text));
    }
  }

  @Test
  void everyMutationIsReadOrRefused(@TempDir Path dir) throws Exception {
    try (ChildProcess child =
        ChildProcess.java(
            List.of("-Xmx48m", "-Xss256k", "-XX:+ExitOnOutOfMemoryError"),
            DecoderFuzzIT.class,
            dir.toString(),
            System.getProperty("freshspot.fuzz.seed", "1"),
            System.getProperty("freshspot.fuzz.rounds", "200000"))) {
      // A fuzzer that only ever reached the first check would prove little.
      assertThat(child.awaitSuccess())
          .contains("valid=", "MALFORMED=", "MISSING_FIELD=", "UNKNOWN_SCHEMA=", "INVALID_ID=")
          .contains("INCOMPATIBLE_SCHEMA=", "INVALID_COORDINATES=", "TIME_IN_FUTURE=");
    }
  }

  public static void main(String[] args) {
    Random random = new Random(Long.parseLong(args[1]));
    Map<String, Integer> outcomes = new TreeMap<>();
    try (LocalRegistry registry = LocalRegistry.start(Path.of(args[0]), 0)) {
      Cluster cluster = new Cluster(Map.of(Cluster.SCHEMA_REGISTRY_URL, registry.url()));
      cluster.registerSchemas();
      for (int round = Integer.parseInt(args[2]); round > 0; round--) {
        Topic<?> topic = Topic.ALL.get(random.nextInt(Topic.ALL.size()));
        String outcome =
            round % 10 == 0 ? withOtherTypes(topic, random) : attempt(cluster, topic, random);
        outcomes.merge(outcome, 1, Integer::sum);
      }
    }
    System.out.println(outcomes);
  }

  private static <T extends SpecificRecord> String attempt(
      Cluster cluster, Topic<T> topic, Random random) {
    Codec<T> codec = cluster.codec(topic);
    Headers headers = SampleRecords.noHeaders();
    boolean json = topic.isInput() && random.nextBoolean();
    T sample = SampleRecords.of(topic);
    byte[] value = json ? SampleRecords.utf8(PlainJson.of(sample)) : codec.encode(sample, headers);
    if (json && random.nextInt(8) == 0) {
      value = fromConnect(sample, random);
    }
    // Each damaged schema id costs a call to the registry, so most rounds spare it.
    int spared = json || random.nextInt(100) == 0 ? 0 : SchemaId.PREFIX_BYTES;
    if (spared > 0 && random.nextInt(10) == 0) {
      value[spared - 1] = (byte) (1 + random.nextInt(Topic.ALL.size()));
    }
    for (int i = random.nextInt(3); i >= 0; i--) {
      value = mutate(value, Math.min(spared, value.length), random);
    }
    try {
      T record = codec.decodeWithin(Duration.ofMinutes(1), value, headers);
      if (topic.isInput()) {
        Validation.check(record, SampleRecords.NOW);
        // Whatever passes must survive being passed on, in either form.
        assertThat(codec.decode(codec.encode(record, headers), headers)).isEqualTo(record);
        assertThat(codec.decode(SampleRecords.utf8(PlainJson.of(record)), headers))
            .isEqualTo(record);
      }
      return "valid";
    } catch (UnusableRecordException e) {
      return e.reason().code();
    } catch (RuntimeException | Error e) {
      throw new AssertionError(topic + " fails on " + HexFormat.of().formatHex(value), e);
    }
  }

  private static byte[] fromConnect(SpecificRecord sample, Random random) {
    if (sample instanceof CheckIn && random.nextBoolean()) {
      return SampleRecords.resource("debezium-update.json");
    }
    String row = PlainJson.of(sample);
    return SampleRecords.utf8(
        SampleRecords.json("{'op':'%s','before':%s,'after':%s,'ts_ms':%s}")
            .formatted("crud".charAt(random.nextInt(4)), row, row, SampleRecords.NOW));
  }

  /** Reads a sample as if its writer had declared other types for some of the fields. */
  private static String withOtherTypes(Topic<?> topic, Random random) {
    List<Schema.Field> fields = new ArrayList<>();
    for (Schema.Field field : topic.schema().getFields()) {
      Schema other = OTHER_TYPES.get(random.nextInt(OTHER_TYPES.size()));
      fields.add(
          new Schema.Field(
              random.nextInt(6) == 0 ? field.name() + "2" : field.name(),
              random.nextInt(4) == 0 ? other : field.schema()));
    }
    Schema writer = Schema.createRecord("Other", null, null, false, fields);
    byte[] value =
        ConfluentFormat.avro(
            new byte[0], new SpecificDatumWriter<Object>(topic.schema()), SampleRecords.of(topic));
    try {
      AvroReader.read(mutate(value, 0, random), 0, writer, topic.schema(), new ReadNotes());
      return "read";
    } catch (UnusableRecordException e) {
      return e.reason().code();
    }
  }

  private static byte[] mutate(byte[] value, int spared, Random random) {
    int at = spared + random.nextInt(value.length - spared + 1);
    byte[] splice = SPLICES.get(random.nextInt(SPLICES.size()));
    return switch (random.nextInt(6)) {
      case 0 -> Arrays.copyOf(value, at);
      case 1 -> replace(value, at, 1 + random.nextInt(8), new byte[0], 1);
      case 2 -> replace(value, at, random.nextInt(4), splice, 1);
      case 3 -> replace(value, at, 0, splice, random.nextInt(200) == 0 ? 30_000 : 300);
      default -> replace(value, at, 1, new byte[] {(byte) random.nextInt(256)}, 1);
    };
  }

  private static byte[] replace(byte[] value, int at, int length, byte[] with, int times) {
    int end = Math.min(value.length, at + length);
    byte[] result = Arrays.copyOf(value, at + with.length * times + value.length - end);
    for (int i = 0; i < times; i++) {
      System.arraycopy(with, 0, result, at + i * with.length, with.length);
    }
    System.arraycopy(value, end, result, at + times * with.length, value.length - end);
    return result;
  }
}
