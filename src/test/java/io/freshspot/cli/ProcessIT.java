package io.freshspot.cli;

import static io.freshspot.cli.InProcessService.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.freshspot.local.LocalRegistry;
import io.freshspot.testing.FreePorts;
import io.freshspot.testing.TestCluster;
import io.freshspot.wire.Cluster;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What only a real process shows: signals, pipes, locks and what is left on disk. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ProcessIT {
  private static final int SIGTERM_STATUS = 143;

  @TempDir Path folder;
  private final List<Process> processes = new ArrayList<>();

  @AfterEach
  void killWhatIsLeft() throws InterruptedException {
    for (Process process : processes) {
      process.destroyForcibly().waitFor();
    }
  }

  private Process start(String log, String line) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx512m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    command.add("-Djava.io.tmpdir=" + Files.createDirectories(folder.resolve("tmp")));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of(line.split(" ")));
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(folder.resolve(log).toFile());
    builder.environment().put("XDG_STATE_HOME", folder.resolve("states").toString());
    processes.add(builder.start());
    return processes.get(processes.size() - 1);
  }

  private static void awaitStatus(int port, String path, int status) {
    eventually()
        .ignoreExceptionsInstanceOf(IOException.class)
        .until(
            () -> {
              URI uri = URI.create("http://127.0.0.1:" + port + path);
              return ((HttpURLConnection) uri.toURL().openConnection()).getResponseCode() == status;
            });
  }

  @Test
  void theDemoPrintsChangingSelectionsAndLeavesNothingWhenItsPipeCloses() throws Exception {
    Process demo = start("demo.log", "demo --kafka-port 0 --registry-port 0 --http-port 0");
    Set<JsonNode> seen = new HashSet<>();
    try (BufferedReader out = demo.inputReader(UTF_8)) {
      while (seen.size() < 3) {
        String line = out.readLine();
        assertThat(line).as(Files.readString(folder.resolve("demo.log"))).isNotNull();
        seen.add(CommandResult.parse(line).get("hotspots"));
      }
    }

    assertThat(demo.waitFor()).isZero();
    assertThat(folder.resolve("demo.log"))
        .content()
        .contains("http://127.0.0.1:")
        .doesNotContain("Exception");
    assertThat(folder.resolve("tmp")).isEmptyDirectory();
  }

  @Test
  void twoInstancesWaitForTheRegistryKeepApartAndStopOnSigterm() throws Exception {
    Cluster cluster = TestCluster.shared().newCluster();
    int registryPort = FreePorts.free();
    List<Integer> ports = List.of(FreePorts.free(), FreePorts.free());
    for (int port : ports) {
      start(
          port + ".log",
          "serve --bootstrap %s --registry http://ann:hunter2@127.0.0.1:%s --http-port %s --set topic.prefix=%s"
              .formatted(cluster.bootstrap(), registryPort, port, cluster.applicationId()));
      awaitStatus(port, "/health/live", 200);
      awaitStatus(port, "/health/ready", 503);
    }

    try (LocalRegistry registry = LocalRegistry.start(folder.resolve("registry"), registryPort)) {
      assertThat(registry.port()).isEqualTo(registryPort);
      ports.forEach(port -> awaitStatus(port, "/health/ready", 200));
      processes.forEach(Process::destroy);
      for (int i = 0; i < ports.size(); i++) {
        assertThat(processes.get(i).waitFor()).isEqualTo(SIGTERM_STATUS);
        assertThat(folder.resolve(ports.get(i) + ".log"))
            .content()
            .contains(cluster.applicationId() + "/" + (i + 1), "Stopped.")
            .doesNotContain("hunter2", "\tat ");
      }
    }
  }
}
