package io.freshspot.stream;

import io.freshspot.wire.Cluster;
import io.freshspot.wire.InternalTopic;
import io.freshspot.wire.Topic;
import java.time.Duration;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.state.Stores;

/**
 * The topology. Its nodes and stores keep their names and their order for good, because task
 * folders and changelog topics are named after them.
 *
 * <pre>
 * checkins, friendships,   ┌────────┐ by-user ┌───────┐ by-region ┌─────────┐─▶ hotspots
 * profiles, commands ────▶ │ intake │───────▶ │ users │─────────▶ │ regions │─▶ broadcasts
 * roads, regions ────────▶ └────────┘         └───────┘     ▲     └─────────┘
 *        dead-letters ◀──────┘ └────────────────── ▲ ───────┘          │
 *                                                  └──── directory ◀───┘
 * </pre>
 */
final class Flow {
  static final String INTAKE_WAITING = "intake-waiting";
  static final String USER_RECORDS = "user-records";
  static final String USER_FRIENDS = "user-friends";
  static final String REGION_RECORDS = "region-records";
  static final String REGION_FRIENDSHIPS = "region-friendships";
  static final String DIRECTORY_STORE = "region-directory";

  static final String INTAKE_TO_USERS = "intake-to-users";
  static final String INTAKE_TO_REGIONS = "intake-to-regions";
  static final String TO_DEAD_LETTERS = "to-dead-letters";
  static final String USERS_TO_USERS = "users-to-users";
  static final String USERS_TO_REGIONS = "users-to-regions";
  static final String TO_HOTSPOTS = "to-hotspots";
  static final String TO_BROADCASTS = "to-broadcasts";
  static final String TO_DIRECTORY = "to-directory";

  /** Makes the processor that runs one task's stage. */
  interface Host {
    <K> Processor<K, byte[], String, byte[]> run(Function<Task, Stage<K>> stages);
  }

  private final Topology topology = new Topology();
  private final Host host;

  private Flow(Host host) {
    this.host = host;
  }

  static Topology build(Shared shared, Host host) {
    Cluster cluster = shared.cluster();
    String[] inputs = Topic.INPUTS.stream().map(cluster::name).toArray(String[]::new);
    String byUser = cluster.name(InternalTopic.BY_USER);
    String byRegion = cluster.name(InternalTopic.BY_REGION);
    String directory = cluster.name(InternalTopic.DIRECTORY);
    Flow flow = new Flow(host);

    flow.stage("intake", new ByteArrayDeserializer(), task -> new Intake(task, shared), inputs)
        .store(INTAKE_WAITING)
        .sink(INTAKE_TO_USERS, byUser)
        .sink(INTAKE_TO_REGIONS, byRegion)
        .sink(TO_DEAD_LETTERS, cluster.name(Topic.DEAD_LETTERS));

    flow.stage("users", new StringDeserializer(), task -> new UserStage(task, shared), byUser)
        .store(USER_RECORDS)
        .store(USER_FRIENDS)
        .sink(USERS_TO_USERS, byUser)
        .sink(USERS_TO_REGIONS, byRegion);

    flow.stage("regions", new StringDeserializer(), task -> new RegionStage(task, shared), byRegion)
        .store(REGION_RECORDS)
        .store(REGION_FRIENDSHIPS)
        .sink(TO_HOTSPOTS, cluster.name(Topic.HOTSPOTS))
        .sink(TO_BROADCASTS, cluster.name(Topic.BROADCASTS))
        .sink(TO_DIRECTORY, directory);

    return flow.topology.addGlobalStore(
        Stores.keyValueStoreBuilder(
                Stores.inMemoryKeyValueStore(DIRECTORY_STORE), Serdes.String(), Serdes.ByteArray())
            .withLoggingDisabled(),
        "directory-source",
        new StringDeserializer(),
        new ByteArrayDeserializer(),
        directory,
        "directory",
        () -> shared.directory().new Updater());
  }

  private <K> Node stage(
      String name, Deserializer<K> keys, Function<Task, Stage<K>> stages, String... topics) {
    ProcessorSupplier<K, byte[], String, byte[]> processors = () -> host.run(stages);
    // The default would fail on a record without a timestamp.
    TimestampExtractor sentAt =
        (record, unused) ->
            record.timestamp() < 0 ? System.currentTimeMillis() : record.timestamp();
    topology.addSource(
        AutoOffsetReset.earliest(),
        name + "-source",
        sentAt,
        keys,
        new ByteArrayDeserializer(),
        topics);
    topology.addProcessor(name, processors, name + "-source");
    return new Node(name);
  }

  private final class Node {
    private final String name;

    Node(String name) {
      this.name = name;
    }

    Node store(String store) {
      // Compaction within a week is what erases a forgotten user from a quiet changelog.
      Map<String, String> changelog =
          Map.of(
              TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG, "" + Duration.ofDays(7).toMillis(),
              TopicConfig.MAX_MESSAGE_BYTES_CONFIG, "" + StreamsSettings.MAX_RECORD_BYTES);
      topology.addStateStore(
          Stores.keyValueStoreBuilder(
                  Stores.persistentKeyValueStore(store), Serdes.Bytes(), Serdes.ByteArray())
              .withLoggingEnabled(changelog),
          name);
      return this;
    }

    Node sink(String sink, String topic) {
      topology.addSink(sink, topic, new StringSerializer(), new ByteArraySerializer(), name);
      return this;
    }
  }
}
