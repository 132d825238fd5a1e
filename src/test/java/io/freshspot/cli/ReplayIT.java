package io.freshspot.cli;

import static io.freshspot.cli.StraightStreet.checkIn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

class ReplayIT {
  @TempDir Path folder;

  private static CommandResult replay(String flags, Object... files) {
    // Split before the paths are put in, since those may contain spaces.
    Object[] words = ("replay " + flags).split(" ", -1);
    Object[] args = new Object[words.length];
    int next = 0;
    for (int i = 0; i < words.length; i++) {
      args[i] = words[i].equals("?") ? files[next++] : words[i];
    }
    return CommandResult.of(args);
  }

  @Test
  void eachStepIsAsOfItsMoment() throws IOException {
    Path checkIns =
        Files.writeString(
            folder.resolve("checkins.tsv"),
            checkIn("ann", "2010-06-05T00:00:00Z", 0)
                + checkIn("bob", "2010-06-02T00:00:00Z", 3)
                + checkIn("eve", "2099-01-01T00:00:00Z", 2)
                + checkIn("ann", "2010-06-01T00:00:00Z", 1)
                + checkIn("ann", "2010-06-02T12:00:00Z", 1));
    Path friendships =
        Files.writeString(
            folder.resolve("friendships.csv"),
            """
            user,friend,time,change
            bob,ann,2010-06-04T00:00:00Z,REMOVED
            ann,bob,2010-06-03T00:00:00Z,ADDED
            """);

    CommandResult outcome =
        replay(
            "--checkins ? --friendships ? --roads ? --fresh 3d --every 1d",
            checkIns,
            friendships,
            StraightStreet.write(folder, 4));

    assertThat(outcome.records())
        .map(
            step ->
                step.get("time").asText() + " " + step.get("users") + " " + step.get("baseline"))
        .containsExactly(
            "2010-06-01T00:00:00Z 1 2.0",
            "2010-06-02T00:00:00Z 2 2.0",
            "2010-06-03T00:00:00Z 2 4.0",
            "2010-06-04T00:00:00Z 2 2.0",
            "2010-06-05T00:00:00Z 1 1.0");
    assertThat(outcome.err()).contains("2099");
  }

  @Test
  @EnabledIfSystemProperty(named = "freshspot.shared", matches = ".+")
  void sanFranciscoGivesWhatSolveGivesForItsSnappedCity() {
    Path shared = Path.of(System.getProperty("freshspot.shared"));
    Path data = shared.resolve("data/san-francisco");

    JsonNode replayed =
        replay(
                "--checkins ? --friendships ? --roads ? --fresh 730d --hops 2",
                data.resolve("checkins.tsv"),
                data.resolve("friendships.tsv"),
                data.resolve("roads"))
            .record();

    JsonNode solved =
        CommandResult.of("solve", shared.resolve("cities/san-francisco"), "--hops", 2).record();
    assertThat(replayed.get("users").asInt()).isEqualTo(313);
    assertThat(replayed.get("baseline").asDouble()).isCloseTo(37.817891, within(1e-6));
    assertThat(replayed.findValuesAsText("node")).isEqualTo(solved.findValuesAsText("node"));
  }

  @Test
  @EnabledIfSystemProperty(named = "freshspot.shared", matches = ".+")
  void parisNeedsNoMap() {
    Path data = Path.of(System.getProperty("freshspot.shared"), "data/paris");

    CommandResult outcome =
        replay(
            "--checkins ? --friendships ? --hops 2",
            data.resolve("checkins.tsv"),
            data.resolve("friendships.tsv"));

    List<JsonNode> paths = outcome.record().findValues("path");
    assertThat(paths).hasSize(10).anyMatch(path -> path.size() == 3);
    assertThat(outcome.err()).contains("H3 cells");
  }
}
