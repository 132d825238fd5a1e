package io.freshspot.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.freshspot.bench.GeneratedCity;
import io.freshspot.city.Junction;
import io.freshspot.city.RoadMap;
import io.freshspot.local.LocalCluster;
import io.freshspot.testing.Events;
import io.freshspot.wire.Cluster;
import io.freshspot.wire.Drain;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.CheckIn;
import io.freshspot.wire.avro.RoadEnd;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;

/** One set of topics, and the means to fill them and to wait for them. */
final class LoadTopics implements AutoCloseable {
  static final Duration TIMEOUT = Duration.ofHours(1);

  final Cluster cluster;
  private final KafkaProducer<byte[], byte[]> producer;
  private final KafkaProducer<byte[], byte[]> burstProducer;
  private final Drain drain;
  private final Random random = new Random(1);

  /** Hours ago at first, and a millisecond later for each check-in, so that each is news. */
  private Instant clock = Instant.now().minusSeconds(5 * 3600);

  LoadTopics(LocalCluster kafka, String prefix) {
    cluster =
        new Cluster(
            Map.of(
                Cluster.BOOTSTRAP_SERVERS, kafka.bootstrap(),
                Cluster.SCHEMA_REGISTRY_URL, kafka.registryUrl(),
                Cluster.TOPIC_PREFIX, prefix));
    cluster.createMissingTopics();
    cluster.registerSchemas();
    Map<String, Object> config = cluster.producerConfig();
    config.put(ProducerConfig.BATCH_SIZE_CONFIG, 128 << 10);
    config.put(ProducerConfig.LINGER_MS_CONFIG, 20);
    producer = new KafkaProducer<>(config);
    config.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, prefix + "-burst");
    burstProducer = new KafkaProducer<>(config);
    burstProducer.initTransactions();
    drain = new Drain(cluster);
  }

  void send(SpecificRecord event) {
    var unused = producer.send(Events.encode(cluster, event));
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

  /**
   * Which region a copy of a generated city becomes.
   *
   * @param east degrees by which the copy is shifted
   */
  record Placement(String region, String userPrefix, double east) {
    static final Placement AS_IS = new Placement("city", "", 0);

    String user(String id) {
      return userPrefix + id;
    }

    Junction shift(Junction junction) {
      return new Junction(junction.id(), junction.lat(), junction.lon() + east);
    }

    RoadEnd end(Junction junction) {
      return new RoadEnd(junction.id(), junction.lat(), junction.lon() + east);
    }
  }

  /** Sends a region with its roads and friendships, but no check-in yet. */
  void sendCity(GeneratedCity city, Placement where, int k) {
    RoadMap map = city.map();
    double east =
        IntStream.range(0, map.junctionCount())
            .mapToDouble(j -> map.junction(j).lon())
            .max()
            .orElseThrow();
    send(
        Events.region(where.region, 45, 7 + where.east)
            .setNorth(46)
            .setEast(east + where.east + 0.01)
            .setK(k)
            .build());
    for (int road = 0; road < map.roadCount(); road++) {
      send(
          Events.road(
              where.region,
              where.end(map.junction(map.from(road))),
              where.end(map.junction(map.to(road))),
              clock));
    }
    city.forEachFriendship((a, b) -> send(Events.friends(where.user(a), where.user(b), clock)));
  }

  void sendUsers(GeneratedCity city, Placement where) {
    for (int user = 0; user < city.userCount(); user++) {
      send(
          checkIn(
              where.user(GeneratedCity.user(user)),
              where.shift(city.map().junction(city.junctionOf(user)))));
    }
  }

  /**
   * Makes many check-ins visible at one instant, so that producing them is not part of the time.
   *
   * @return how many a second passed through every hop
   */
  double burst(int count, Supplier<CheckIn> checkIns) {
    burstProducer.beginTransaction();
    for (int i = 0; i < count; i++) {
      var unused = burstProducer.send(Events.encode(cluster, checkIns.get()));
    }
    burstProducer.flush();
    long start = System.nanoTime();
    burstProducer.commitTransaction();
    // The commit returns before its markers are written, and only then can the lag be seen.
    await().atMost(TIMEOUT).until(() -> drain.lag().get(cluster.name(Topic.CHECKINS)) > 100);
    Drain.Pass pass = drain.start();
    await().atMost(TIMEOUT).pollInterval(Duration.ofMillis(50)).until(pass::isThrough);
    return count / LoadBenchmark.secondsSince(start);
  }

  void drain() {
    producer.flush();
    // Looks seldom at first, as asking the broker takes time from what is measured.
    await().atMost(TIMEOUT).pollInterval(Duration.ofMillis(500)).until(drain.start()::isThrough);
    assertThat(drain.awaitIdle(TIMEOUT)).isTrue();
  }

  @Override
  public void close() {
    producer.close();
    burstProducer.close();
    drain.close();
  }
}
