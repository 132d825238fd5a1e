package io.freshspot.wire.format;

import static io.freshspot.wire.RefusalAssertions.assertRefused;
import static io.freshspot.wire.SampleRecords.TIME;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.freshspot.wire.PlainJson;
import io.freshspot.wire.Reason;
import io.freshspot.wire.SampleRecords;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.CheckIn;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Types that Avro would not promote to ours. Bytes are in Avro's JSON form, a character each. */
class AvroTypesTest {
  @AutoClose private static final EveryFormat FORMATS = new EveryFormat();

  private int records;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          user | 'long' | 9007199254740993 | 9007199254740993
          user | 'int' | -7 | -7
          user | {'type':'enum','name':'E','symbols':['ann']} | 'ann' | ann
          user | 'bytes' | '09' | 09
          user | {'type':'bytes','logicalType':'decimal','precision':9} | '09' | 12345
          user | {'type':'bytes','logicalType':'decimal','precision':9,'scale':2} | '\\u0002¼' | 7
          user | {'type':'fixed','name':'F','size':2,'logicalType':'decimal','precision':4} | '\\u0000ÿ' | 255
          user | {'type':'fixed','name':'F','size':16,'logicalType':'uuid'} | '0000000000000001' | 30303030-3030-3030-3030-303030303031
          lat | {'type':'bytes','logicalType':'decimal','precision':9,'scale':3} | '09' | 12.345
          lat | {'type':'bytes','connect.name':'org.apache.kafka.connect.data.Decimal','connect.parameters':{'scale':'3'}} | 'ÏÇ' | -12.345
          lat | {'type':'record','name':'io.debezium.data.VariableScaleDecimal','fields':[{'name':'scale','type':'int'},{'name':'value','type':'bytes'}]} | {'scale':4,'value':'09'} | 1.2345
          accuracyMeters | {'type':'bytes','logicalType':'decimal','precision':9,'scale':1} | '09' | 1234.5
          Place | 'int' | 5 | 5
          time | 'string' | '2024-05-06 09:08:09.123+02' | 2024-05-06T07:08:09.123Z
          time | 'double' | 1714979289123.5 | 2024-05-06T07:08:09.123Z
          time | {'type':'string','connect.name':'io.debezium.time.ZonedTimestamp'} | '2024-05-06T07:08:09.123456Z' | 2024-05-06T07:08:09.123Z
          time | {'type':'long','connect.name':'io.debezium.time.Timestamp'} | 1714979289123 | 2024-05-06T07:08:09.123Z
          time | {'type':'long','connect.name':'io.debezium.time.MicroTimestamp'} | 1714979289123456 | 2024-05-06T07:08:09.123Z
          time | {'type':'long','connect.name':'io.debezium.time.NanoTimestamp'} | 1714979289123456789 | 2024-05-06T07:08:09.123Z
          time | {'type':'int','connect.name':'io.debezium.time.Date'} | 19849 | 2024-05-06T00:00:00Z
          """)
  void aFieldHasTheValueThatItsWriterMeant(String field, String type, String value, String read)
      throws IOException {
    String name = FieldNames.inAnotherCase(Topic.CHECKINS.schema(), field).name();
    for (boolean inEnvelope : List.of(false, true)) {
      for (CheckIn checkIn : checkIns(field, type, value, inEnvelope)) {
        assertThat(checkIn.get(name)).hasToString(read);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          user | 'double' | 7 | INCOMPATIBLE_SCHEMA
          lat | 'string' | '1.5' | INCOMPATIBLE_SCHEMA
          user | {'type':'bytes','logicalType':'decimal','precision':9,'scale':2} | '09' | INVALID_VALUE
          user | {'type':'bytes','logicalType':'decimal','precision':9} | '' | INVALID_VALUE
          lat | {'type':'record','name':'io.debezium.data.VariableScaleDecimal','fields':[{'name':'scale','type':'int'},{'name':'value','type':'bytes'}]} | {'scale':-2000000000,'value':'09'} | INVALID_VALUE
          time | 'string' | 'noon' | INVALID_VALUE
          """)
  void whatJsonWouldRefuseIsRefused(String field, String type, String value, Reason reason) {
    assertRefused(reason, field, () -> checkIns(field, type, value, false));
  }

  @Test
  void everyInputIsReadWithTheTypesOfItsJsonAndNamesInUpperCase() throws IOException {
    for (Topic<?> topic : Topic.INPUTS) {
      JsonNode json = new ObjectMapper().readTree(PlainJson.of(SampleRecords.of(topic)));
      for (var reader : FORMATS.readers(topic, typeOf(json), upperCase(json))) {
        assertThat(reader.get().records()).isEqualTo(List.of(SampleRecords.of(topic)));
      }
    }
  }

  private String typeOf(JsonNode value) {
    if (value.isObject()) {
      String name = "R" + records++;
      return value.properties().stream()
          .map(f -> "{'name':'%s','type':%s}".formatted(upper(f.getKey()), typeOf(f.getValue())))
          .collect(
              Collectors.joining(",", "{'type':'record','name':'" + name + "','fields':[", "]}"));
    }
    if (value.isArray()) {
      return "{'type':'array','items':" + typeOf(value.path(0)) + "}";
    }
    return switch (value.getNodeType()) {
      case STRING -> "'string'";
      case NUMBER -> "'double'";
      case BOOLEAN -> "'boolean'";
      default -> "'null'";
    };
  }

  private static String upperCase(JsonNode value) {
    if (value.isArray()) {
      return value.valueStream().map(AvroTypesTest::upperCase).toList().toString();
    }
    return value.isObject()
        ? value.properties().stream()
            .map(field -> "'" + upper(field.getKey()) + "':" + upperCase(field.getValue()))
            .collect(Collectors.joining(",", "{", "}"))
        : value.toString();
  }

  private static String upper(String name) {
    return name.toUpperCase(Locale.ROOT);
  }

  private static List<CheckIn> checkIns(String field, String type, String value, boolean inEnvelope)
      throws IOException {
    Map<String, List<String>> fields = new LinkedHashMap<>();
    fields.put("user", List.of("'string'", "'a'"));
    fields.put("time", List.of("'long'", "" + TIME.toEpochMilli()));
    fields.put("lat", List.of("'double'", "1"));
    fields.put("lon", List.of("'double'", "2"));
    fields.put(field, List.of(type, value));
    List<String> types = new ArrayList<>();
    List<String> values = new ArrayList<>();
    fields.forEach(
        (name, typed) -> {
          types.add("{'name':'%s','type':%s}".formatted(name, typed.get(0)));
          values.add("'%s':%s".formatted(name, typed.get(1)));
        });
    String schema = "{'type':'record','name':'C','fields':" + types + "}";
    String datum = "{" + String.join(",", values) + "}";
    if (inEnvelope) {
      schema =
          "{'type':'record','name':'Envelope','fields':[{'name':'after','type':%s},{'name':'op','type':'string'}]}"
              .formatted(schema);
      datum = "{'op':'c','after':" + datum + "}";
    }
    return FORMATS.readers(Topic.CHECKINS, schema, datum).stream()
        .map(reader -> reader.get().records().get(0))
        .toList();
  }
}
