package io.freshspot.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.cli.Main;
import io.freshspot.stream.ReferenceTopologies;
import io.freshspot.testing.ChildProcess;
import io.freshspot.testing.FreePorts;
import io.freshspot.wire.Cluster;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A process under load, with a 2 GB heap and the JVM's usual compiler and collector. */
final class MeasuredJvm implements AutoCloseable {
  private static final List<String> OPTIONS =
      List.of(
          "-Xmx2g",
          "-XX:TieredStopAtLevel=4",
          "-XX:-UseSerialGC",
          "-XX:+UseG1GC",
          "-XX:+ExitOnOutOfMemoryError",
          "-Dorg.slf4j.simpleLogger.log.org.apache.kafka.streams=warn",
          // These two only remark on the settings.
          "-Dorg.slf4j.simpleLogger.log.org.apache.kafka.streams.StreamsConfig=error",
          "-Dorg.slf4j.simpleLogger.log.org.apache.kafka.streams.processor.internals.StateDirectory=error",
          "-Dorg.slf4j.simpleLogger.log.org.apache.kafka.streams.KafkaStreams=info");

  private final ChildProcess child;
  private final int port;

  private MeasuredJvm(ChildProcess child, int port) {
    this.child = child;
    this.port = port;
  }

  /** Starts {@code serve} with its defaults, but for the settings given as {@code key=value}. */
  static MeasuredJvm serve(LoadTopics feed, Path state, String... settings) throws IOException {
    int port = FreePorts.free();
    List<String> lines = new ArrayList<>(List.of(settings));
    feed.cluster.settings().forEach((key, value) -> lines.add(key + "=" + value));
    lines.addAll(
        List.of("state.dir=" + state, "instance.id=" + state.getFileName(), "http.port=" + port));
    Path config = Files.write(Path.of(state + ".properties"), lines);
    return new MeasuredJvm(
        ChildProcess.java(OPTIONS, Main.class, "serve", "--config", config.toString()), port);
  }

  static MeasuredJvm reference(String kind, LoadTopics feed, Path state) throws IOException {
    Cluster cluster = feed.cluster;
    return new MeasuredJvm(
        ChildProcess.java(
            OPTIONS,
            ReferenceTopologies.class,
            kind,
            state.toString(),
            cluster.bootstrap(),
            cluster.applicationId()),
        0);
  }

  /** The heap in use after a full collection. */
  long heapMegabytes() throws IOException, InterruptedException {
    jcmd("GC.run");
    Matcher used = Pattern.compile("used (\\d+)K").matcher(jcmd("GC.heap_info"));
    assertThat(used.find()).isTrue();
    return Long.parseLong(used.group(1)) >> 10;
  }

  private String jcmd(String command) throws IOException, InterruptedException {
    try (ChildProcess jcmd =
        new ChildProcess(
            List.of(ChildProcess.jdkTool("jcmd"), "" + child.handle().pid(), command))) {
      return jcmd.awaitSuccess();
    }
  }

  double cpuSeconds() {
    return child.handle().info().totalCpuDuration().orElseThrow().toMillis() / 1e3;
  }

  /** The value of each series of a metric. */
  double[] metric(String name) throws IOException {
    try (InputStream in =
        URI.create("http://127.0.0.1:" + port + "/metrics").toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> line.startsWith(name + "{") || line.startsWith(name + " "))
          .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
          .toArray();
    }
  }

  /** What the log says of rebalances and of anything that went wrong. */
  String incidents() throws IOException {
    List<String> log = child.output().lines().toList();
    List<String> warnings =
        log.stream().filter(l -> l.contains(" WARN ") || l.contains(" ERROR ")).toList();
    return "%d rebalances, %d warnings%s"
        .formatted(
            log.stream().filter(line -> line.endsWith("to REBALANCING")).count(),
            warnings.size(),
            warnings.stream().limit(5).map(line -> "\n    " + line).collect(Collectors.joining()));
  }

  /** Kills it, as {@code kill -9} does. */
  @Override
  public void close() throws IOException {
    child.close();
  }
}
