package io.freshspot.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.freshspot.stream.Service;
import io.freshspot.stream.ServiceConfig;
import io.freshspot.testing.Events;
import io.freshspot.wire.avro.RoadEnd;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** The running service with one region, {@code cross}: four roads from a centre, one hotspot. */
final class OneJunctionService implements AutoCloseable {
  static final Duration TIMEOUT = Duration.ofMinutes(3);
  static final RoadEnd CENTRE = new RoadEnd("centre", 10.0, 20.0);
  static final RoadEnd NORTH = new RoadEnd("north", 10.01, 20.0);

  private final Cluster cluster;
  private final Service service;
  private final KafkaProducer<byte[], byte[]> producer;

  OneJunctionService(Cluster cluster, Path stateDir) {
    this.cluster = cluster;
    service = new Service(cluster, ServiceConfig.of(stateDir, "only"), new SimpleMeterRegistry());
    service.start();
    producer = new KafkaProducer<>(cluster.producerConfig());
    for (RoadEnd end :
        List.of(
            NORTH,
            new RoadEnd("east", 10.0, 20.01),
            new RoadEnd("south", 9.99, 20.0),
            new RoadEnd("west", 10.0, 19.99))) {
      send(Events.road("cross", CENTRE, end, Validation.EARLIEST_TIME));
    }
    send(Events.region("cross", 10, 20).setK(1).setEverySeconds(1).build());
    await().atMost(TIMEOUT).until(() -> service.routes("cross"));
    try (Drain drain = new Drain(cluster)) {
      assertThat(drain.await(TIMEOUT)).as("the roads have arrived").isTrue();
    }
  }

  void send(SpecificRecord event) {
    send(Events.encode(cluster, event));
  }

  void send(ProducerRecord<byte[], byte[]> record) {
    assertThat(producer.send(record)).succeedsWithin(TIMEOUT);
  }

  @Override
  public void close() {
    producer.close();
    service.close();
  }
}
