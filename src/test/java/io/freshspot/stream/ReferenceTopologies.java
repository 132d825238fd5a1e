package io.freshspot.stream;

import io.freshspot.stream.store.StoreMemory;
import io.freshspot.wire.Cluster;
import io.freshspot.wire.Topic;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;

/**
 * What the service's throughput is measured against. It runs with the service's own Kafka Streams
 * settings, on topics laid out like its own.
 */
public final class ReferenceTopologies {
  /** Copies each check-in to another topic. */
  public static final String PASS_THROUGH = "pass-through";

  private ReferenceTopologies() {}

  /** Takes the kind of topology, a state folder, the brokers and a topic prefix. */
  public static void main(String[] args) {
    if (!args[0].equals(PASS_THROUGH)) {
      throw new IllegalArgumentException("there is no topology named " + args[0]);
    }
    Cluster cluster =
        new Cluster(Map.of(Cluster.BOOTSTRAP_SERVERS, args[2], Cluster.TOPIC_PREFIX, args[3]));
    ServiceConfig config = ServiceConfig.of(Path.of(args[1]), "reference");
    Topology topology = new Topology();
    topology.addSource(
        "copy-in",
        new ByteArrayDeserializer(),
        new ByteArrayDeserializer(),
        cluster.name(Topic.CHECKINS));
    topology.addProcessor("copy", KeyDropper::new, "copy-in");
    topology.addSink(
        "copy-out",
        cluster.name(Topic.BROADCASTS),
        new ByteArraySerializer(),
        new ByteArraySerializer(),
        "copy");
    StoreMemory memory = new StoreMemory(config.storeMemoryBytes());
    new KafkaStreams(topology, StreamsSettings.of(cluster, config, memory)).start();
  }

  private static final class KeyDropper
      extends ContextualProcessor<byte[], byte[], byte[], byte[]> {
    @Override
    public void process(Record<byte[], byte[]> record) {
      context().forward(record.<byte[]>withKey(null));
    }
  }
}
