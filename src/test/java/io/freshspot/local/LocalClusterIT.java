package io.freshspot.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.freshspot.testing.ChildProcess;
import io.freshspot.testing.FreePorts;
import io.freshspot.wire.Cluster;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.Action;
import io.freshspot.wire.avro.Command;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalClusterIT {
  private static final Duration TIMEOUT = Duration.ofMinutes(2);
  private static final Command COMMAND = new Command(Action.REFRESH, "sf", null, null);

  @TempDir Path dir;

  @Test
  void survivesAKillAndThenACleanStopOnOtherPorts() throws Exception {
    int kafka = FreePorts.free();
    int registry = FreePorts.free();
    try (ChildProcess first =
        ChildProcess.java(
            List.of(), LocalClusterIT.class, dir.toString(), "" + kafka, "" + registry)) {
      first.awaitOutput("started");
      assertRefused(dir, 0, 0, "is in use by another Freshspot");
      Cluster cluster = client("127.0.0.1:" + kafka, "http://127.0.0.1:" + registry);
      cluster.createMissingTopics();
      byte[] value = cluster.codec(Topic.COMMANDS).encode(COMMAND, new RecordHeaders());
      try (KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(cluster.producerConfig())) {
        producer.send(new ProducerRecord<>(cluster.name(Topic.COMMANDS), value)).get();
      }
    }

    for (int restart = 0; restart < 2; restart++) {
      try (LocalCluster local = LocalCluster.start(dir, 0, 0)) {
        assertRefused(dir, 0, 0, "is in use by another Freshspot");
        assertThat(commands(client(local.bootstrap(), local.registryUrl())))
            .containsExactly(COMMAND);
      }
    }
  }

  @Test
  void aPortInUseIsOneLineAndLeavesTheFolderFree() throws IOException {
    try (ServerSocket taken =
        new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
      int port = taken.getLocalPort();

      assertRefused(dir, port, 0, "the local Kafka cannot listen on port " + port);
      assertRefused(dir, 0, port, "the local registry cannot listen on port " + port);
      assertRefused(dir, 70_000, 0, "0 to 65535");
    }
  }

  @Test
  void aFileIsNoFolder() throws IOException {
    assertRefused(Files.createFile(dir.resolve("file")), 0, 0, "cannot keep data in");
  }

  /** Takes a folder and two ports, and runs until standard input ends. */
  public static void main(String[] args) throws IOException {
    try (LocalCluster local =
        LocalCluster.start(
            Path.of(args[0]), Integer.parseInt(args[1]), Integer.parseInt(args[2]))) {
      System.out.println("started " + local.bootstrap());
      System.in.transferTo(OutputStream.nullOutputStream());
    }
  }

  private static List<Command> commands(Cluster cluster) {
    TopicPartition partition = new TopicPartition(cluster.name(Topic.COMMANDS), 0);
    try (KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(cluster.consumerConfig())) {
      consumer.assign(List.of(partition));
      return consumer.poll(TIMEOUT).records(partition).stream()
          .map(r -> cluster.codec(Topic.COMMANDS).decodeWithin(TIMEOUT, r.value(), r.headers()))
          .toList();
    }
  }

  private static Cluster client(String bootstrap, String registry) {
    return new Cluster(
        Map.of(Cluster.BOOTSTRAP_SERVERS, bootstrap, Cluster.SCHEMA_REGISTRY_URL, registry));
  }

  private static void assertRefused(Path folder, int kafka, int registry, String message) {
    assertThatExceptionOfType(LocalClusterException.class)
        .isThrownBy(() -> LocalCluster.start(folder, kafka, registry))
        .withMessageContaining(message)
        .withMessageNotContaining("\n");
  }
}
