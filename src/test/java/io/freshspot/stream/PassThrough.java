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
 * Copies each check-in to another topic, to measure the service's throughput against. It runs with
 * the service's own Kafka Streams settings, on topics laid out like its own.
 */
public final class PassThrough {

  private PassThrough() {}

  /** Takes a state folder, the brokers and a topic prefix. */
  public static void main(String[] args) {

    Cluster cluster =
        new Cluster(Map.of(Cluster.BOOTSTRAP_SERVERS, args[1], Cluster.TOPIC_PREFIX, args[2]));
    ServiceConfig config = ServiceConfig.of(Path.of(args[0]), "reference");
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
