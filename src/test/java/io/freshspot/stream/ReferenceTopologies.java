package io.freshspot.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.freshspot.stream.store.StoreMemory;
import io.freshspot.wire.Cluster;
import io.freshspot.wire.InternalTopic;
import io.freshspot.wire.Topic;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/**
 * The topologies that the service's throughput is measured against. They run with the service's own
 * Kafka Streams and RocksDB settings, on topics laid out like its own.
 */
public final class ReferenceTopologies {
  /** Copies each check-in to another topic. */
  public static final String PASS_THROUGH = "pass-through";

  /** The service's three stages, two hops and two store writes, on bytes that it never decodes. */
  public static final String SAME_SHAPE = "same-shape";

  /** The magic byte and the schema id come before the length of the user's id. */
  private static final int USER_AT = 5;

  private ReferenceTopologies() {}

  /** Takes the kind of topology, a state folder, the brokers and a topic prefix. */
  public static void main(String[] args) {
    Cluster cluster =
        new Cluster(Map.of(Cluster.BOOTSTRAP_SERVERS, args[2], Cluster.TOPIC_PREFIX, args[3]));
    ServiceConfig config = ServiceConfig.of(Path.of(args[1]), "reference");
    Topology topology = new Topology();
    String checkIns = cluster.name(Topic.CHECKINS);
    if (args[0].equals(PASS_THROUGH)) {
      stage(topology, "copy", checkIns, false, cluster.name(Topic.BROADCASTS), value -> null);
    } else {
      String byUser = cluster.name(InternalTopic.BY_USER);
      String byRegion = cluster.name(InternalTopic.BY_REGION);
      byte[] region = "city".getBytes(UTF_8);
      stage(topology, "intake", checkIns, false, byUser, ReferenceTopologies::user);
      stage(topology, "users", byUser, true, byRegion, value -> region);
      stage(topology, "regions", byRegion, true, null, value -> null);
    }
    StoreMemory memory = new StoreMemory(config.storeMemoryBytes());
    new KafkaStreams(topology, StreamsSettings.of(cluster, config, memory)).start();
  }

  private static byte[] user(byte[] checkIn) {
    return Arrays.copyOfRange(checkIn, USER_AT + 1, USER_AT + 1 + checkIn[USER_AT] / 2);
  }

  private static void stage(
      Topology topology,
      String name,
      String from,
      boolean stores,
      String to,
      UnaryOperator<byte[]> keyOf) {
    ProcessorSupplier<byte[], byte[], byte[], byte[]> step =
        () ->
            new ContextualProcessor<>() {
              private KeyValueStore<Bytes, byte[]> store;

              @Override
              public void process(Record<byte[], byte[]> record) {
                if (stores) {
                  store = store == null ? context().getStateStore(name) : store;
                  store.put(Bytes.wrap(user(record.value())), record.value());
                }
                if (to != null) {
                  context().forward(record.withKey(keyOf.apply(record.value())));
                }
              }
            };
    topology.addSource(
        name + "-in", new ByteArrayDeserializer(), new ByteArrayDeserializer(), from);
    topology.addProcessor(name, step, name + "-in");
    if (stores) {
      topology.addStateStore(
          Stores.keyValueStoreBuilder(
              Stores.persistentKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray()),
          name);
    }
    if (to != null) {
      topology.addSink(
          name + "-out", to, new ByteArraySerializer(), new ByteArraySerializer(), name);
    }
  }
}
