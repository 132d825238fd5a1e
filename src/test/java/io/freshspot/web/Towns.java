package io.freshspot.web;

import io.freshspot.testing.Events;
import io.freshspot.wire.Cluster;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.Region;
import io.freshspot.wire.avro.RoadEnd;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Sends towns of one street each. Town {@code t} lies at latitude {@code 10 + t}. */
final class Towns implements AutoCloseable {
  static final int ROADS = 9;

  private final Cluster cluster;
  private final KafkaProducer<byte[], byte[]> producer;

  Towns(Cluster cluster) {
    this.cluster = cluster;
    producer = new KafkaProducer<>(cluster.producerConfig());
  }

  static RoadEnd junction(int town, int number) {
    return new RoadEnd("j" + number, 10.0 + town, 20 + number * 0.001);
  }

  static Region.Builder region(String id, int town) {
    return Events.region(id, 10.0 + town, 20).setK(1).setHops(1).setEverySeconds(1);
  }

  void street(String region, int town) {
    for (int j = 0; j < ROADS; j++) {
      send(Events.road(region, junction(town, j), junction(town, j + 1), Instant.now()));
    }
  }

  void checkIn(String user, int town, int junction) {
    send(Events.checkIn(user, Instant.now(), junction(town, junction)));
  }

  void send(SpecificRecord event) {
    var unusedAck = producer.send(Events.encode(cluster, event));
  }

  void remove(String region) {
    byte[] key = region.getBytes(StandardCharsets.UTF_8);
    var unusedAck = producer.send(new ProducerRecord<>(cluster.name(Topic.REGIONS), key, null));
  }

  @Override
  public void close() {
    producer.close();
  }
}
