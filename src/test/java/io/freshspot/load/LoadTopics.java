package io.freshspot.load;

import io.freshspot.bench.GeneratedCity;
import io.freshspot.city.Junction;
import io.freshspot.testing.Events;
import io.freshspot.wire.Cluster;
import io.freshspot.wire.Codec;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.CheckIn;
import io.freshspot.wire.avro.Region;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;

/** Fills the input topics of one deployment. */
final class LoadTopics implements AutoCloseable {
  private final Cluster cluster;
  private final KafkaProducer<byte[], byte[]> producer;
  private final Random random = new Random(1);

  /** Kept for each type of event, as finding its topic and codec costs more than encoding it. */
  private final Map<Class<?>, Function<SpecificRecord, ProducerRecord<byte[], byte[]>>> encoders =
      new HashMap<>();

  /** Hours ago at first, and a millisecond later for each check-in, so that each is news. */
  private Instant clock = Instant.now().minusSeconds(5 * 3600);

  LoadTopics(Cluster cluster) {
    this.cluster = cluster;
    cluster.createMissingTopics();
    cluster.registerSchemas();
    producer = new KafkaProducer<>(producerConfig());
  }

  Map<String, Object> producerConfig() {
    Map<String, Object> config = cluster.producerConfig();
    config.put(ProducerConfig.BATCH_SIZE_CONFIG, 128 << 10);
    config.put(ProducerConfig.LINGER_MS_CONFIG, 20);
    return config;
  }

  ProducerRecord<byte[], byte[]> encode(SpecificRecord event) {
    return encoders
        .computeIfAbsent(event.getClass(), type -> encoder(Events.topicOf(event)))
        .apply(event);
  }

  private <T extends SpecificRecord>
      Function<SpecificRecord, ProducerRecord<byte[], byte[]>> encoder(Topic<T> topic) {
    Codec<T> codec = cluster.codec(topic);
    String name = cluster.name(topic);
    return event -> {
      Headers headers = new RecordHeaders();
      byte[] value = codec.encode(topic.type().cast(event), headers);
      return new ProducerRecord<>(name, null, (byte[]) null, value, headers);
    };
  }

  void send(SpecificRecord event) {
    var unused = producer.send(encode(event));
  }

  void send(SpecificRecord event, int partition) {
    ProducerRecord<byte[], byte[]> any = encode(event);
    var unused =
        producer.send(
            new ProducerRecord<>(any.topic(), partition, any.key(), any.value(), any.headers()));
  }

  void flush() {
    producer.flush();
  }

  CheckIn checkIn(String user, Junction at) {
    clock = clock.plusMillis(1);
    // Up to 20 m off the junction, so that snapping has work to do.
    double lat = at.lat() + random.nextDouble(-1e-4, 1e-4);
    return new CheckIn(
        user, clock, lat, at.lon() + random.nextDouble(-1e-4, 1e-4), null, null, null);
  }

  /** A random user at a random junction. */
  CheckIn move(GeneratedCity city, Placement where) {
    String user = where.user(GeneratedCity.user(random.nextInt(city.userCount())));
    return checkIn(user, where.shift(city.map().junction(city.randomJunction(random))));
  }

  void sendRoads(GeneratedCity city, Placement where) {
    for (int road = 0; road < city.map().roadCount(); road++) {
      send(where.road(city.map(), road, clock));
    }
  }

  void sendFriendships(GeneratedCity city, Placement where) {
    city.forEachFriendship((a, b) -> send(Events.friends(where.user(a), where.user(b), clock)));
  }

  /** Sends a region with its roads and friendships, but no check-in yet. */
  void sendCity(GeneratedCity city, Placement where, Region.Builder settings) {
    send(settings.build());
    sendRoads(city, where);
    sendFriendships(city, where);
  }

  void sendUsers(GeneratedCity city, Placement where) {
    for (int user = 0; user < city.userCount(); user++) {
      send(
          checkIn(
              where.user(GeneratedCity.user(user)),
              where.shift(city.map().junction(city.junctionOf(user)))));
    }
  }

  @Override
  public void close() {
    producer.close();
  }
}
