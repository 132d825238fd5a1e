package io.freshspot.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.files.PackedFiles;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class InspectIT {
  /** The hardest case for memory: a pipe, where only the last date shows the order of them all. */
  @Test
  @Timeout(value = 5, unit = TimeUnit.MINUTES)
  void readsAPipeThatIsLargerThanTheHeap(@TempDir Path folder) throws Exception {
    Path output = folder.resolve("output");
    Path scratch = Files.createDirectory(folder.resolve("scratch"));
    Process process = inspect("-", scratch, output);
    try {
      try (Writer in = process.outputWriter(UTF_8)) {
        for (int row = 0; row < 1_000_000; row++) {
          in.write(row % 1000 + "\t03/04/2010 11:40:18\t48.86337875\t2.333328717\t1500177\n");
        }
        in.write("7\t03/13/2010 11:40:18\t48.86337875\t2.333328717\t1500177\n");
      }
      assertThat(process.waitFor()).as(Files.readString(output)).isZero();
    } finally {
      process.destroyForcibly();
    }

    assertThat(output)
        .content(UTF_8)
        .contains(
            "\"rows\":1000001,\"rejected\":0,\"users\":1000,\"first\":\"2010-03-04T11:40:18Z\"");
    assertThat(scratch).isEmptyDirectory();
  }

  @Test
  @Timeout(value = 5, unit = TimeUnit.MINUTES)
  void refusesWhatUnpacksPastALimitWithinASmallHeap(@TempDir Path folder) throws Exception {
    Path output = folder.resolve("output");
    Path scratch = Files.createDirectory(folder.resolve("scratch"));
    Map<String, byte[]> parts = PackedFiles.workbookParts(false, List.of(List.of(List.of("a"))));
    for (byte[] file :
        List.of(
            PackedFiles.hugeTarGz(2000),
            PackedFiles.hugeZip(parts, PackedFiles.SHARED_STRINGS, "<t/>", 100, 100 << 20))) {
      Process process =
          inspect(Files.write(folder.resolve("input"), file).toString(), scratch, output);
      try {
        assertThat(process.waitFor()).as(Files.readString(output)).isEqualTo(2);
      } finally {
        process.destroyForcibly();
      }
      assertThat(output).content(UTF_8).contains("past the limit");
      assertThat(scratch).isEmptyDirectory();
    }
  }

  private static Process inspect(String file, Path scratch, Path output) throws IOException {
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx32m",
            "-XX:+UseSerialGC",
            "-Djava.io.tmpdir=" + scratch,
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "inspect",
            file)
        .redirectErrorStream(true)
        .redirectOutput(output.toFile())
        .start();
  }
}
