package io.freshspot.upgrade;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.freshspot.testing.Events;
import io.freshspot.wire.Cluster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Encodes events as a producer would that was built for the release: in the schemas that the
 * release registered, whatever fields this build has added since.
 */
final class ReleasedAvroEncoder {
  private static final ObjectMapper JSON = new ObjectMapper();

  private record Registered(int id, Schema schema) {}

  private final Cluster cluster;
  private final String registryUrl;
  private final Map<String, Registered> byTopic = new HashMap<>();

  ReleasedAvroEncoder(Cluster cluster, String registryUrl) {
    this.cluster = cluster;
    this.registryUrl = registryUrl;
  }

  ProducerRecord<byte[], byte[]> encode(byte @Nullable [] key, SpecificRecord event)
      throws Exception {
    String topic = cluster.name(Events.topicOf(event));
    Registered released = released(topic);
    ByteArrayOutputStream value = new ByteArrayOutputStream();
    value.writeBytes(prefix(released.id()));
    value.writeBytes(avro(event, released.schema()));
    return new ProducerRecord<>(topic, key, value.toByteArray());
  }

  /**
   * Encodes under a schema id that the service has to look up. The id goes in a header, so the
   * record stays readable only if its headers are kept with it.
   */
  ProducerRecord<byte[], byte[]> encodeWithNewSchemaId(SpecificRecord event) throws Exception {
    String topic = cluster.name(Events.topicOf(event));
    Schema schema = released(topic).schema();
    // A field of this type takes no bytes.
    JsonNode variant = JSON.readTree(schema.toString());
    variant.withArrayProperty("fields").addObject().put("name", "unused").put("type", "null");
    String answer =
        HttpCalls.post(
            registryUrl + "/subjects/variant-of-" + topic + "/versions",
            JSON.writeValueAsString(Map.of("schema", variant.toString())));
    var record = new ProducerRecord<>(topic, "any key".getBytes(UTF_8), avro(event, schema));
    record.headers().add("__value_schema_id", prefix(JSON.readTree(answer).required("id").asInt()));
    return record;
  }

  private Registered released(String topic) throws IOException, InterruptedException {
    if (!byTopic.containsKey(topic)) {
      JsonNode first =
          JSON.readTree(HttpCalls.get(registryUrl + "/subjects/" + topic + "-value/versions/1"));
      Schema schema = new Schema.Parser().parse(first.required("schema").asText());
      byTopic.put(topic, new Registered(first.required("id").asInt(), schema));
    }
    return byTopic.get(topic);
  }

  private static byte[] prefix(int id) {
    return ByteBuffer.allocate(1 + Integer.BYTES).put((byte) 0).putInt(id).array();
  }

  /** Avro's own resolution drops the fields that the release does not know. */
  private static byte[] avro(SpecificRecord event, Schema released) throws IOException {
    byte[] current = write(new SpecificDatumWriter<>(event.getSchema()), event);
    Object resolved =
        new GenericDatumReader<>(event.getSchema(), released)
            .read(null, DecoderFactory.get().binaryDecoder(current, null));
    return write(new GenericDatumWriter<>(released), resolved);
  }

  private static byte[] write(DatumWriter<Object> writer, Object value) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    writer.write(value, EncoderFactory.get().directBinaryEncoder(bytes, null));
    return bytes.toByteArray();
  }
}
