package io.freshspot.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs a copy of bin/freshspot with stand-ins for Maven and Java. */
class LauncherIT {
  @TempDir Path folder;
  private Path project;

  @BeforeEach
  void copyTheLauncher() throws IOException {
    project = Files.createDirectories(folder.toRealPath().resolve("a project"));
    Files.createDirectories(project.resolve("src/main"));
    Path launcher = Files.createDirectories(project.resolve("bin")).resolve("freshspot");
    Files.copy(Path.of("bin/freshspot"), launcher, StandardCopyOption.COPY_ATTRIBUTES);
    Files.createSymbolicLink(folder.resolve("link"), Path.of("a project/bin/freshspot"));
    standIn("java", "printf '%s\\n' $$ \"$@\"");
    standIn(
        "mvn",
        "echo noise; echo >> builds; echo > target/freshspot.jar; sleep 0.3; [ ! -e broken ]");
  }

  private void standIn(String name, String script) throws IOException {
    Path file = Files.createDirectories(folder.resolve("jdk/bin")).resolve(name);
    Files.writeString(file, "#!/bin/sh\n" + script + "\n").toFile().setExecutable(true);
  }

  private Process launch() throws IOException {
    ProcessBuilder builder = new ProcessBuilder(folder.resolve("link").toString(), "two words");
    builder.environment().put("JAVA_HOME", folder.resolve("jdk").toString());
    builder.environment().put("JAVA_OPTS", "-Xmx1g -Dstar=*");
    builder.environment().merge("PATH", folder.resolve("jdk/bin") + ":", (old, ours) -> ours + old);
    return builder.directory(folder.toFile()).start();
  }

  private static List<String> output(Process process) throws IOException {
    return new String(process.getInputStream().readAllBytes(), UTF_8).lines().toList();
  }

  private List<String> builds() throws IOException {
    return Files.readAllLines(project.resolve("builds"));
  }

  @Test
  void twoAtOnceBuildOnceAndBecomeJava() throws IOException {
    String jar = project.resolve("target/freshspot.jar").toString();
    for (Process process : List.of(launch(), launch())) {
      assertThat(output(process))
          .containsExactly("" + process.pid(), "-Xmx1g", "-Dstar=*", "-jar", jar, "two words");
    }
    assertThat(builds()).hasSize(1);
  }

  @Test
  void aJarOlderThanItsSourcesIsBuiltAgain() throws Exception {
    launch().waitFor();
    launch().waitFor();
    assertThat(builds()).hasSize(1);

    Files.setLastModifiedTime(
        project.resolve("target/freshspot.jar"), FileTime.from(Instant.EPOCH));
    launch().waitFor();
    assertThat(builds()).hasSize(2);
  }

  @Test
  void theJarOfAFailedBuildIsNeverRun() throws Exception {
    Files.createFile(project.resolve("broken"));
    for (int attempt = 0; attempt < 2; attempt++) {
      Process process = launch();
      assertThat(output(process)).isEmpty();
      assertThat(process.getErrorStream()).asString(UTF_8).contains("noise", "the build failed");
      assertThat(process.waitFor()).isEqualTo(1);
    }
  }
}
