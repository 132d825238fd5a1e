package io.freshspot.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TerminalProbeTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    ",/dev/pts/999,true",
    ",/dev/tty99,true",
    ",pipe:[7],false",
    ",/dev/null,false",
    ",out.json,false",
    "true,pipe:[7],true",
    "false,/dev/pts/999,false"
  })
  void theHintDecidesOrElseTheDevice(@Nullable String hint, String device, boolean terminal)
      throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("1"), Path.of(device));
    assertThat(TerminalProbe.isTerminal(hint, link)).isEqualTo(terminal);
    Files.delete(link);
  }

  @ParameterizedTest
  @CsvSource({",80", "0,80", "wide,80", "99999999999,80", "3,40", "132,132"})
  void anUnusableWidthIsReplaced(@Nullable String columns, int width) {
    assertThat(TerminalProbe.width(columns)).isEqualTo(width);
  }
}
