package io.freshspot.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.freshspot.cli.config.StateFolder;
import io.freshspot.cli.option.Converters;
import io.freshspot.cli.option.HistoryOptions;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Mistakes that are caught before any broker is started or reached. */
class UsageTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          rplay                                     | replay
          region                                    | Missing required subcommand
          replay                                    | --checkins
          replay --checkins nowhere.tsv             | nowhere.tsv: no such file
          replay --checkins - --friendships -       | only one
          replay --checkins - --fresh 30            | such as 45s
          replay --checkins - --every 0d            | such as 45s
          replay --checkins - --from 2010-01-01     | --from needs --every
          replay --checkins - --until yesterday     | not a time
          replay --checkins - --until 2999-01-01    | between 1971 and now
          replay --checkins - --k 1000000           | the limit is
          replay --checkins - --cell-resolution 16  | the limit is
          replay --checkins - --bounds 2,1,1,2      | south must be less than north
          feed                                      | nothing to feed
          feed --checkins - --speed 0               | above 0
          region put a --bounds 1,2,3               | SOUTH,WEST,NORTH,EAST
          watch --set secret                        | KEY=VALUE
          watch --config nowhere.properties         | no such file
          serve --kafka-port 0                      | need --local
          serve --set store.memory.mb=lots          | store.memory.mb is
          demo --seconds 0                          | 1 or more
          reset --local nowhere                     | no folder of
          """)
  void badUsageIsRefusedInOneLine(String line, String cause) {
    assertThat(CommandResult.of((Object[]) line.split(" ")).refusal()).contains(cause);
  }

  @Test
  void aPortInUseIsNamed() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      int port = taken.getLocalPort();
      assertThat(CommandResult.of("serve", "--local", folder, "--http-port", port).refusal())
          .contains("port " + port);
    }
  }

  @Test
  void replaySaysWhenLatitudeAndLongitudeAreSwapped() throws IOException {
    Path checkIns =
        Files.writeString(folder.resolve("c"), "a\t2010-01-01T00:00:00Z\t2.35\t48.85\tp\n");
    CommandResult outcome =
        CommandResult.of(
            "replay", "--checkins", checkIns, "--roads", StraightStreet.write(folder, 3));
    assertThat(outcome.refusal()).contains("swapped");
  }

  @Test
  void aStateFolderServesOneInstanceAtATimeAndKeepsItsId() throws IOException {
    String id;
    try (StateFolder first = StateFolder.take(folder, "")) {
      id = first.instanceId();
      assertThatThrownBy(() -> StateFolder.take(folder, "stop it"))
          .hasMessageContainingAll("a running instance", "stop it");
    }
    try (StateFolder again = StateFolder.take(folder, "");
        StateFolder other = StateFolder.take(folder.resolve("other"), "")) {
      assertThat(again.instanceId()).isEqualTo(id).isNotEqualTo(other.instanceId());
    }
  }

  @Test
  void stepsIncludeBothEnds() {
    Instant start = new Converters.Moment().convert("2010-06-01");
    Instant end = new Converters.Moment().convert("2010-06-02T14:00+02:00");
    Duration day = new Converters.Span().convert("1d");

    assertThat(HistoryOptions.steps(start, end, day))
        .map(Instant::toString)
        .containsExactly("2010-06-01T00:00:00Z", "2010-06-02T00:00:00Z", "2010-06-02T12:00:00Z");
    assertThat(HistoryOptions.steps(start, start.plus(day), day))
        .containsExactly(start, start.plus(day));
    assertThat(HistoryOptions.steps(start, start, day)).containsExactly(start);
  }
}
