package io.freshspot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.cli.output.TerminalWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Who gets tables and who gets JSON. */
class FormatChoiceTest {
  private static final String OVERRIDE = Character.toString(0x202E);
  private static final String JSON =
      "{\"users\":2,\"baseline\":0.5,\"welfare\":1.0,\"upperBound\":1.0,\"hotspots\":[{\"user\":\"a"
          + OVERRIDE
          + "z\",\"gain\":0.5,\"path\":[{\"node\":\"x\",\"lat\":null,\"lon\":null}]}]}"
          + System.lineSeparator();

  @TempDir Path city;

  @BeforeEach
  void writeCity() throws IOException {
    Files.writeString(city.resolve("roads.csv"), "from,to,weight\nx,y,1\nv,w,0\n");
    Files.writeString(city.resolve("users.csv"), "user,node\na" + OVERRIDE + "z,x\nb,v\n");
    Files.writeString(city.resolve("friendships.csv"), "user,friend\n");
  }

  /** Both streams, as they share a screen. */
  private static String onTerminal(Object... args) {
    StringWriter screen = new StringWriter();
    String[] words = Arrays.stream(args).map(Object::toString).toArray(String[]::new);
    assertThat(Main.run(new TerminalWriter(screen, 80), new PrintWriter(screen), words)).isZero();
    return screen.toString();
  }

  @Test
  void aPipeGetsTheseBytes() {
    assertThat(CommandResult.of("solve", city, "--k", 1).succeeded().out()).isEqualTo(JSON);
  }

  @Test
  void aTerminalGetsTheTableThatAPipeMayAskFor() {
    String table = CommandResult.of("solve", city, "--k", 1, "--format", "table").out();
    assertThat(table.lines()).endsWith("#  USER    GAIN  PATH", "1  a?z   0.5000  x");
    assertThat(onTerminal("solve", city, "--k", 1)).endsWith(table);
  }

  @Test
  void jsonOnATerminalEscapesWhatWouldActOnIt() {
    assertThat(onTerminal("solve", city, "--k", 1, "--format", "json"))
        .endsWith(JSON.replace(OVERRIDE, "\\u202E"));
  }

  @Test
  void aRejectedRowStaysTextOnBothStreams() throws IOException {
    Path file =
        Files.writeString(
            city.resolve("c.csv"),
            "user,time,lat,lon\n"
                + "a,2010-06-01T08:00:00Z,48.8,2.3\n".repeat(20)
                + "b,2010-06-01T08:00:00Z,no"
                + OVERRIDE
                + "rth,2.3\n");
    assertThat(onTerminal("inspect", file))
        .containsPattern("kind +checkins")
        .contains("no?rth")
        .doesNotContain(OVERRIDE);
  }
}
