package io.freshspot.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.freshspot.testing.PlainCity;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Document;

/** The two commands that work on a city folder, on the paper's example. */
class SolveAndEvaluateTest {
  @TempDir Path folder;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @BeforeEach
  void writeToyCity() throws IOException {
    PlainCity toy = PlainCity.toy();
    write("roads.csv", "from,to", toy.roads.keySet().stream().map(r -> r.from() + "," + r.to()));
    write("users.csv", "user,node", toy.eligible().stream().map(user -> user + "," + user));
    write("friendships.csv", "user,friend", toy.friendships.stream().map(p -> String.join(",", p)));
  }

  private void write(String file, String header, Stream<String> rows) throws IOException {
    Files.writeString(folder.resolve(file), rows.collect(joining("\n", header + "\n", "\n")));
  }

  private int run(String line) {
    List<String> args = new ArrayList<>(List.of(line.split(" ")));
    args.add(1, folder.toString());
    if (line.startsWith("evaluate")) {
      args.add("--plot=" + folder.resolve("plot.svg"));
    }
    return Main.run(new PrintWriter(out), new PrintWriter(err), args.toArray(String[]::new));
  }

  private JsonNode firstLineOf(String line) throws IOException {
    assertThat(run(line)).as(err::toString).isZero();
    return new ObjectMapper().readTree(out.toString());
  }

  @Test
  void solvePrintsOneLineOfJson() throws IOException {
    JsonNode selection = firstLineOf("solve --k 1");

    assertThat(out.toString()).hasLineCount(1);
    assertThat(selection.get("users").intValue()).isEqualTo(9);
    assertThat(selection.get("baseline").doubleValue()).isCloseTo(39.0 / 9, within(1e-12));
    assertThat(selection.get("welfare").doubleValue()).isCloseTo(61.0 / 9, within(1e-12));
    assertThat(selection.get("upperBound")).isEqualTo(selection.get("welfare"));
    assertThat(selection.at("/hotspots/0/user").textValue()).isEqualTo("6");
    assertThat(selection.at("/hotspots/0/path").toString())
        .isEqualTo("[{\"node\":\"6\",\"lat\":null,\"lon\":null}]");
  }

  @Test
  void solveWalksByTheFoldersMetersAndNamesTheStreets() throws IOException {
    write(
        "roads.csv",
        "from,to,meters,name",
        Stream.of("1,2,300,A Street", "2,3,150,B Avenue", "3,4,1,", "4,5,1,"));
    write("users.csv", "user,node", Stream.of("1,1"));
    JsonNode hotspot = firstLineOf("solve --walk 450").at("/hotspots/0");

    assertThat(hotspot.get("meters").doubleValue()).isEqualTo(450);
    assertThat(hotspot.findValuesAsText("street")).containsExactly("A Street", "B Avenue");
    assertThat(run("solve --walk 450 --format table")).isZero();
    assertThat(out.toString()).contains("450 m along A Street and B Avenue");
    assertThat(run("solve --nearby 100")).isEqualTo(2);
    assertThat(err.toString()).contains("nearbyMeters needs the coordinates");
  }

  @Test
  void solveGivesCoordinatesWhereTheFolderHasThem() throws IOException {
    write(
        "nodes.csv",
        "node,lat,lon",
        PlainCity.toy().junctions().stream().map(j -> j + ",45.5,7." + j));

    assertThat(firstLineOf("solve --k 1").at("/hotspots/0/path/0").toString())
        .isEqualTo("{\"node\":\"6\",\"lat\":45.5,\"lon\":7.6}");
  }

  private void writeFreshnessAndChances() throws IOException {
    write("freshness.csv", "from,to,freshness", Stream.of("6,2,1"));
    write(
        "users.csv",
        "user,node,chance",
        PlainCity.toy().eligible().stream().map(user -> user + "," + user + ",0.5"));
  }

  @Test
  void solvePrintsChancesOnlyForACityThatHasThem() throws IOException {
    assertThat(firstLineOf("solve --k 1").findValues("chance")).isEmpty();
    out.getBuffer().setLength(0);
    writeFreshnessAndChances();
    JsonNode selection = firstLineOf("solve --k 1");

    assertThat(selection.at("/hotspots/0/chance").doubleValue()).isEqualTo(0.5);
    // Users 1, 2, 6 and 8 know the road 2-6, and now the other five remember it.
    assertThat(selection.get("baseline").doubleValue()).isCloseTo(44.0 / 9, within(1e-12));
  }

  @Test
  void evaluateIgnoresFreshnessAndChances() throws IOException {
    assertThat(run("evaluate --json")).isZero();
    String without = out.toString();
    out.getBuffer().setLength(0);
    writeFreshnessAndChances();

    assertThat(run("evaluate --json")).isZero();
    assertThat(out.toString()).isEqualTo(without);
  }

  @Test
  void solveTakesAugmentAndSharing() throws IOException {
    write("users.csv", "user,node", Stream.of("only,6"));
    JsonNode selection = firstLineOf("solve --k 3 --hops 1 --augment 2 --source-weights 2,1,0.5");

    assertThat(selection.findValuesAsText("user")).containsExactly("only", "only");
    assertThat(selection.get("baseline").doubleValue()).isEqualTo(4 * 2);
    assertThat(selection.get("welfare").doubleValue()).isEqualTo(4 * 2 + 4 * 0.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          solve --hops 40                 | hops is 40, but the limit is 0 to 8
          solve --social-hops 9           | socialHops is 9, but the limit is
          solve --source-weights 1,x,1    | must be three numbers
          solve --source-weights 1,1      | must be three numbers
          solve --algorithm adjusted-gps  | junction 7 has none
          evaluate --k 5000               | k is 5000, but the limit is 1 to 1000
          evaluate --hops 0               | the experiment's limit is 1 to 1000
          """)
  void refusesInOneLine(String line, String message) {
    assertThat(run(line)).isEqualTo(2);
    assertThat(err.toString().lines().filter(text -> text.startsWith("freshspot:")))
        .singleElement()
        .asString()
        .contains(message);
    assertThat(out.toString()).isEmpty();
  }

  @Test
  void evaluateGivesThePapersRatios() throws IOException {
    JsonNode ratios = firstLineOf("evaluate --json").get("rho1");

    // Set cover senses junction 6's four roads, so UB1 is 39/9 + 4.
    assertThat(ratios.get("gus").doubleValue()).isCloseTo(61.0 / 75, within(1e-12));
    assertThat(ratios.get("noBroadcast").doubleValue()).isCloseTo(39.0 / 75, within(1e-12));
    assertThat(ratios.get("guarantee").doubleValue()).isEqualTo(1);
    assertThat(out.toString()).hasLineCount(9).doesNotContain("adjustedGps");
    assertThat(err.toString()).contains("adjusted-gps is left out");
  }

  @Test
  void evaluatePrintsATableAndDrawsEveryColumn() throws Exception {
    write("users.csv", "user,node", PlainCity.toy().junctions().stream().map(j -> j + "," + j));

    assertThat(run("evaluate --k 4")).isZero();
    assertThat(out.toString()).hasLineCount(6).contains("set-cover", "adjusted-gps", "0.7469");
    Document plot =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.resolve("plot.svg").toFile());
    assertThat(plot.getElementsByTagName("polyline").getLength()).isEqualTo(11);
    assertThat(plot.getDocumentElement().getTextContent())
        .contains("k (number of hotspots)", "ρ₁ = welfare / UB₁", "ρ₂ = welfare / UB₂");
  }
}
