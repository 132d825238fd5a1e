package io.freshspot.cli;

import static io.freshspot.cli.InProcessService.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.freshspot.stream.Service;
import io.freshspot.testing.TestCluster;
import io.freshspot.wire.Cluster;
import io.freshspot.wire.Topic;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the shell blocks of docs/kafka-tools.md, with this test's cluster for the first. */
class KafkaToolsIT {
  private static final Pattern BLOCK = Pattern.compile("```sh\n(.*?)```", Pattern.DOTALL);

  @TempDir Path folder;
  private final Cluster cluster = TestCluster.shared().newCluster();
  private List<String> blocks;

  @Test
  void theWalkThroughDoesWhatItSays() throws Exception {
    String page = Files.readString(Path.of("docs/kafka-tools.md"));
    blocks = BLOCK.matcher(page).results().map(block -> block.group(1)).toList();
    assertThat(blocks).hasSize(7);

    try (Service service = InProcessService.start(cluster, folder.resolve("state"))) {
      run(2);
      awaitHotspots("cai");

      run(4);
      JsonNode selection = awaitHotspots("cai", "bob");
      assertThat(selection.get("added")).hasToString("[\"bob\"]");
      assertThat(selection.get("welfare").asDouble()).isCloseTo(4, within(1e-9));

      assertThat(run(5)).containsPattern(cluster.name(Topic.REGIONS) + " +0 +2 +2 +0 ");

      run(6);
      eventually().until(() -> service.regions().isEmpty());
    }
  }

  private JsonNode awaitHotspots(String... users) {
    return eventually()
        .until(
            () -> CommandResult.parse(run(3)),
            found ->
                found.path("users").asInt() == 3
                    && found.findValuesAsText("user").equals(List.of(users)));
  }

  private String run(int block) throws IOException, InterruptedException {
    ProcessBuilder bash = new ProcessBuilder("bash", "-euc", blocks.get(1) + blocks.get(block));
    Map<String, String> variables = bash.environment();
    variables.put("jar", System.getProperty("java.class.path"));
    variables.put("kafka", cluster.bootstrap());
    variables.put("registry", TestCluster.shared().registryUrl());
    variables.put("prefix", cluster.applicationId());
    variables.put("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
    String javaBin = Path.of(System.getProperty("java.home"), "bin") + File.pathSeparator;
    variables.merge("PATH", javaBin, (old, ours) -> ours + old);
    Path errors = folder.resolve("errors");
    Process process = bash.redirectError(errors.toFile()).start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(Files.readString(errors)).isZero();
    return out;
  }
}
