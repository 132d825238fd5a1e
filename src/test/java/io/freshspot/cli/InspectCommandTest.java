package io.freshspot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InspectCommandTest {
  private static final String CHECK_INS =
      "user;date;lat;lon\na;02/03/2010 10:00;48,8;2,3\nb;never;48,8;2,3\na;01/03/2010 10:00;48,9;2,4\n";

  @TempDir Path folder;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  private int inspect(Path path, String... flags) {
    String[] args =
        Stream.concat(Stream.of("inspect", path.toString()), Stream.of(flags))
            .toArray(String[]::new);
    return Main.run(new PrintWriter(out), new PrintWriter(err), args);
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Stream<String> printed(String... pointers) throws IOException {
    assertThat(out.toString()).hasLineCount(1);
    JsonNode line = new ObjectMapper().readTree(out.toString());
    return Stream.of(pointers).map(pointer -> line.at(pointer).asText());
  }

  @Test
  void showsHowCheckInsAreUnderstood() throws IOException {
    assertThat(inspect(write("c.csv", CHECK_INS), "--date-order", "dmy", "--zone", "Europe/Paris"))
        .isZero();

    assertThat(
            printed(
                "/kind",
                "/rows",
                "/rejected",
                "/users",
                "/first",
                "/last",
                "/separator",
                "/dates",
                "/columns/time",
                "/rejections/0/line"))
        .containsExactly(
            "checkins",
            "3",
            "1",
            "1",
            "2010-03-01T09:00:00Z",
            "2010-03-02T09:00:00Z",
            "semicolon",
            "day-month-year",
            "date",
            "3");
    assertThat(err.toString())
        .contains("line 3: cannot read the time 'never'", "skipped 1 of 3 rows");
  }

  @Test
  void badInputIsOneLineAndStatusTwo() throws IOException {
    assertThat(inspect(write("c.csv", CHECK_INS))).isEqualTo(2);

    assertThat(out.toString()).isEmpty();
    assertThat(err.toString()).hasLineCount(1).contains("--date-order");
  }

  @Test
  void strictStops() throws IOException {
    assertThat(inspect(write("c.csv", CHECK_INS), "--date-order", "mdy", "--strict")).isEqualTo(2);
    assertThat(err.toString()).contains("line 3");
  }

  @Test
  void countsBothEndsOfFriendships() throws IOException {
    assertThat(
            inspect(
                write("f.tsv", "7\t1\t2\n8\t2\t1\n9\t1\t3\n"),
                "--friendship-columns",
                "user=2,friend=3"))
        .isZero();
    assertThat(printed("/kind", "/rows", "/users")).containsExactly("friendships", "3", "3");
  }

  @Test
  void aTableOfAMapFolderStandsForTheFolder() throws IOException {
    write("nodes.csv", "node,lat,lon\na,48,2\nb,48.5,2\nc,49,3\n");
    assertThat(inspect(write("roads.csv", "from,to\na,b\nb,a\nc,c\n"))).isZero();
    assertThat(printed("/kind", "/junctions", "/roads", "/components", "/bounds/north"))
        .containsExactly("map", "3", "2", "2", "49.0");
  }

  @Test
  void takesThePlacesAndTheUserFromFlags() throws IOException {
    Path places = write("p.csv", "n,code,s,d\n1,a,48.5,2.5\n2,b,49.5,2.5\n");
    Path visits = write("c.csv", "time,venue\n2010-07-25T11:40:00Z,b\n");
    assertThat(
            inspect(
                visits,
                "--user",
                "me",
                "--places",
                places.toString(),
                "--place-columns",
                "place=code"))
        .isZero();
    assertThat(printed("/kind", "/rows", "/users", "/bounds/north", "/placesFile/rows"))
        .containsExactly("checkins", "1", "1", "49.5", "2");
  }

  @Test
  void showsACity() throws IOException {
    write("roads.csv", "from,to\na,b\n");
    write("users.csv", "user,node\nu,a\nv,a\n");
    write("friendships.csv", "user,friend\nu,v\nv,u\n");
    assertThat(inspect(folder)).isZero();
    assertThat(printed("/kind", "/roads", "/users", "/friendships"))
        .containsExactly("city", "1", "2", "1");
  }
}
