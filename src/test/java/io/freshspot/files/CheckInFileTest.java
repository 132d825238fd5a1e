package io.freshspot.files;

import static io.freshspot.files.SampleFiles.bzip2;
import static io.freshspot.files.SampleFiles.gzip;
import static io.freshspot.files.SampleFiles.utf8;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import io.freshspot.city.Junction;
import io.freshspot.city.RoadMap;
import io.freshspot.files.source.Decimals;
import io.freshspot.wire.UnusableRecordException;
import io.freshspot.wire.Validation;
import io.freshspot.wire.avro.CheckIn;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CheckInFileTest {
  private static final String HEADER = "user,time,lat,lon,place\n";
  private static final String FIRST = "Zoé,2010-07-25T11:40:00Z,37.76,-122.425,p1\n";
  private static final String SECOND = "u2,2010-05-02T06:26:00Z,37.785,-122.41,p2\n";
  private static final String CLEAN = HEADER + FIRST + SECOND;
  private static final List<CheckInRow> EXPECTED =
      List.of(
          new CheckInRow("Zoé", Instant.parse("2010-07-25T11:40:00Z"), 37.76, -122.425, "p1", null),
          new CheckInRow("u2", Instant.parse("2010-05-02T06:26:00Z"), 37.785, -122.41, "p2", null));
  private static final String JSON =
      """
      {"user":"Zoé","time":"2010-07-25T11:40:00Z","lat":37.76,"lon":-122.425,"place":"p1"}
      {"place":"p2","lon":"-122.41","lat":37.785,"time":1272781560000,"user":"u2"}
      """;

  private SampleFiles files;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    files = new SampleFiles(folder);
  }

  static Stream<Named<byte[]>> sameData() {
    return Stream.of(
        named("clean", utf8(CLEAN)),
        named("byte-order mark", utf8("\ufeff" + CLEAN)),
        named("UTF-16", ("\ufeff" + CLEAN).getBytes(UTF_16LE)),
        named("UTF-16 with no mark", CLEAN.getBytes(UTF_16BE)),
        named("UTF-32", ("\ufeff" + CLEAN).getBytes(Charset.forName("UTF-32LE"))),
        named("CRLF", utf8(CLEAN.replace("\n", "\r\n"))),
        named("CR, none at the end", utf8(CLEAN.strip().replace("\n", "\r"))),
        named("gzip", gzip(utf8(CLEAN))),
        named("bzip2", bzip2(utf8(CLEAN))),
        named("tabs", utf8(CLEAN.replace(',', '\t'))),
        named("pipes", utf8(CLEAN.replace(',', '|'))),
        named("spaces", utf8(CLEAN.replace(",", "   "))),
        named(
            "spaces inside the time too",
            utf8((FIRST + SECOND).replaceAll("[,T]", " ").replace("Z ", " +0000 "))),
        named("semicolons and decimal commas", utf8(CLEAN.replace(',', ';').replace('.', ','))),
        named(
            "the same with no header", utf8((FIRST + SECOND).replace(',', ';').replace('.', ','))),
        named("quotes", utf8(CLEAN.replaceAll("[^,\n]+", "\"$0\""))),
        named("quotes and spaces", utf8(CLEAN.replaceAll("[^,\n]+", " \"$0\""))),
        named("blank rows", utf8("\n" + HEADER + " \n" + FIRST + ",,,,\n" + SECOND + "\n")),
        named("title", utf8("Check-ins, 2010\nExported,2011-01-02\n\n" + CLEAN)),
        named("title and no header", utf8("Check-ins of 2010\n" + FIRST + SECOND)),
        named("comments", utf8("# " + HEADER + FIRST + "# second day\n" + SECOND)),
        named(
            "other names",
            utf8("User ID,Checked in (UTC),Latitude [deg],LNG,venueId\n" + FIRST + SECOND)),
        named("unknown names", utf8("kdo,kdy,s,d,place\n" + FIRST + SECOND)),
        named("longitude first", utf8(CLEAN.replaceAll("(lat|37[.\\d]+),([^,]+)", "$2,$1"))),
        named(
            "longitude first, no header",
            utf8((FIRST + SECOND).replaceAll("(37[.\\d]+),([^,]+)", "$2,$1"))),
        named("row numbers", utf8("id," + HEADER + "1," + FIRST + "2," + SECOND)),
        named(
            "date and time",
            utf8(CLEAN.replace("time", "date,time").replace('T', ',').replace("Z,", ","))),
        named(
            "midnight and time",
            utf8(CLEAN.replace("time", "date,time").replace("T", " 00:00:00,"))),
        named(
            "epoch seconds, no header",
            utf8("Zoé,1280058000,37.76,-122.425,p1\nu2,1272781560,37.785,-122.41,p2")),
        named(
            "hemispheres",
            utf8(CLEAN.replaceAll(",-([.\\d]+)", "° N,$1°W").replace("lat° N", "lat"))),
        named(
            "WKT",
            utf8(
                CLEAN
                    .replace("lat,lon", "geom")
                    .replaceAll("(37[.\\d]+),([^,]+)", "POINT($2 $1)"))),
        named("JSON Lines", utf8(JSON)),
        named("JSON array", utf8("[\n" + JSON.replaceFirst("\n", ",\n") + "]")),
        named("indented JSON", utf8(JSON.replace("{", "{\n").replace(",", ",\n"))),
        named(
            "nested JSON",
            utf8(
                JSON.replaceAll("\"user\":(\"[^\"]+\")", "\"user\":{\"id\":$1,\"name\":\"x\"}")
                    .replaceAll("\"(lat|lon)\":([^,]+)", "\"at_$1\":{\"$1\":$2}"))));
  }

  @ParameterizedTest
  @MethodSource("sameData")
  void readsTheSameDataHoweverItWasSaved(byte[] file) {
    assertThat(files.checkIns(file)).isEqualTo(EXPECTED);
    assertThat(files.report().rows()).isEqualTo(2);
  }

  @Test
  void skipsUnusableRowsAndNamesTheirLines() {
    String time = ",2010-07-25T11:40:00Z,";
    String dirty =
        String.join(
            "\n",
            "",
            "garbage",
            "a" + time + "NaN,1",
            "a" + time + "91,200",
            "a" + time + "0.001,0",
            time + "1,1",
            "é".repeat(129) + time + "1,1",
            "a,2099-01-01,1,1",
            "a" + time + "37,76,-122,425",
            HEADER);

    assertThat(files.checkIns(HEADER + FIRST + dirty + SECOND)).isEqualTo(EXPECTED);
    assertThat(files.report().rows()).isEqualTo(11);
    assertThat(files.rejections())
        .containsExactly(
            "4: the time is missing",
            "5: cannot read the latitude 'NaN'",
            "6: latitude 91.0, longitude 200.0 is out of range",
            "7: at or next to (0, 0), which stands for an unknown position",
            "8: the user id is missing",
            "9: the user id is longer than 256 bytes",
            "10: the time '2099-01-01' is in the future",
            "11: has 6 fields, but the table has 5",
            "12: repeats the header");
  }

  @Test
  void rejectsExactlyTheRowsThatTheServiceRefuses() {
    Instant time = EXPECTED.get(0).time();
    List<CheckInRow> rows = new ArrayList<>(EXPECTED);
    for (int past = 0; past <= 1; past++) {
      rows.add(new CheckInRow("u".repeat(256 + past), time, 1, 1, "p", "n"));
      rows.add(new CheckInRow("u", time, 1, 1, "p".repeat(1024 + past), "n"));
      rows.add(new CheckInRow("u", time, 1, 1, "p", "n".repeat(16_384 + past)));
      rows.add(new CheckInRow("u", Validation.EARLIEST_TIME.minusMillis(past), 1, 1, "p", "n"));
      rows.add(new CheckInRow("u", time, 0.01 - past * 1e-6, 0, "p", "n"));
      rows.add(new CheckInRow("u", time, 90, 180 + past * 1e-6, "p", "n"));
    }
    StringBuilder text = new StringBuilder("user,time,lat,lon,place,note\n");
    for (CheckInRow r : rows) {
      text.append(
          "%s,%s,%s,%s,%s,%s\n"
              .formatted(
                  r.user(),
                  r.time(),
                  r.lat(),
                  r.lon(),
                  r.place(),
                  r.note() == null ? "" : r.note()));
    }

    assertThat(files.checkIns(text.toString()))
        .hasSize(8)
        .isEqualTo(rows.stream().filter(CheckInFileTest::serviceTakes).toList());
  }

  private static boolean serviceTakes(CheckInRow row) {
    try {
      Validation.check(
          new CheckIn(row.user(), row.time(), row.lat(), row.lon(), row.place(), row.note(), null),
          System.currentTimeMillis());
      return true;
    } catch (UnusableRecordException e) {
      return false;
    }
  }

  @Test
  void strictStopsAtTheFirstUnusableRow() {
    files.strict = true;
    assertThatThrownBy(() -> files.checkIns(CLEAN + "u3,soon,1,1\n"))
        .hasMessageEndingWith("line 4: cannot read the time 'soon'");
  }

  @Test
  void aStrayQuoteDoesNotSwallowTheRowsAfterIt() {
    List<CheckInRow> rows =
        files.checkIns(
            HEADER
                + FIRST.replace("p1", "\"Best")
                + SECOND
                + FIRST.replace("p1", "\"a,\n\"\"b\"\"\"")
                + SECOND
                + "x\n");

    assertThat(rows)
        .extracting(CheckInRow::place)
        .containsExactly("\"Best", "p2", "a,\n\"b\"", "p2");
    assertThat(files.rejections()).containsExactly("7: the time is missing");
  }

  @Test
  void aBrokenJsonLineCostsOnlyItself() {
    assertThat(files.checkIns("{\"user\":\"cut\n" + JSON + "7\n")).isEqualTo(EXPECTED);
    assertThat(files.report().rejections())
        .extracting(Report.Rejection::line)
        .containsExactly(1L, 4L);
  }

  @Test
  void findsAJsonKeyThatComesLate() {
    String late = JSON.repeat(200) + JSON.replace("\"place\"", "\"note\"");
    assertThat(files.checkIns(late).get(400).note()).isEqualTo("p1");
  }

  @Test
  void asksForTheCodePageWhenIdsNeedIt() {
    byte[] latin = CLEAN.getBytes(ISO_8859_1);
    assertThatThrownBy(() -> files.checkIns(latin)).hasMessageContainingAll("line 2", "--encoding");

    files.encoding = Charset.forName("windows-1252");
    assertThat(files.checkIns(latin)).isEqualTo(EXPECTED);
  }

  @Test
  void asksWhichColumnWhenTwoFit() {
    String trips =
        "user,time,pickup_lat,pickup_lon,dropoff_lat,dropoff_lon\nu,2010-07-25,1.5,2.5,3.5,4.5";
    assertThatThrownBy(() -> files.checkIns(trips))
        .hasMessageContainingAll("'pickup_lat' or column 'dropoff_lat'", "--columns lat=");

    files.columns = Map.of("lat", "Dropoff Lat", "lon", "6");
    assertThat(files.checkIns(trips).get(0))
        .extracting(CheckInRow::lat, CheckInRow::lon)
        .containsExactly(3.5, 4.5);
  }

  @Test
  void aRowNumberIsNotTakenForTheUser() {
    String rows =
        IntStream.range(0, 9)
            .mapToObj(n -> n + ",2010-07-25,1.5,2.5,ann\n")
            .collect(Collectors.joining());
    assertThat(files.checkIns("no,time,lat,lon,visitor\n" + rows))
        .extracting(CheckInRow::user)
        .containsOnly("ann");
  }

  @Test
  void namesWhatIsWrongWithAChoiceOfColumns() {
    files.columns = Map.of("lat", "north");
    assertThatThrownBy(() -> files.checkIns(CLEAN))
        .hasMessageContaining("no column 'north' among 'user', 'time'");
    files.columns = Map.of("north", "lat");
    assertThatThrownBy(() -> files.checkIns(CLEAN))
        .hasMessageContaining("has the roles user, time");
  }

  @Test
  void saysWhenNamedCoordinatesLookSwapped() {
    assertThatThrownBy(() -> files.checkIns(CLEAN.replace("lat,lon", "lon,lat")))
        .hasMessageContainingAll("no row can be used", "swapped");
  }

  @Test
  void saysWhenNothingLandsButWouldIfSwapped() {
    Junction paris = new Junction("a", 48.85, 2.35);
    Landing landing = new Landing(RoadMap.builder().road(paris, paris, 1).build());
    assertThat(landing.problem()).isEmpty();

    landing.add(EXPECTED.get(0));
    assertThat(landing.problem().orElseThrow()).doesNotContain("swapped");
    files.checkIns("u\t2010-07-25\t2.35\t48.85").forEach(landing::add);
    assertThat(landing.problem().orElseThrow()).contains("swapped");
    files.checkIns("u\t2010-07-25\t48.85\t2.35").forEach(landing::add);
    assertThat(landing.problem()).isEmpty();
  }

  @Test
  void idsStayTextButForADataFramesFloats() {
    for (String id : List.of("007", "<img src=x>", "=1+1", "東京", "1.5", "#7", "{A}")) {
      assertThat(files.checkIns(FIRST.replace("Zoé", id)).get(0).user()).isEqualTo(id);
    }
    assertThat(files.checkIns(FIRST.replace("Zoé", "12.0")).get(0).user()).isEqualTo("12");
  }

  @Test
  void namesTheKindOfFileThatItCannotRead() {
    assertThatThrownBy(() -> files.checkIns("")).hasMessageEndingWith("the file is empty");
    assertThatThrownBy(() -> files.checkIns("PK\3\4...")).hasMessageContaining("zip");
    assertThatThrownBy(() -> files.checkIns(new byte[100])).hasMessageContaining("neither text");
    assertThatThrownBy(() -> files.checkIns(Arrays.copyOf(gzip(utf8(CLEAN)), 30)))
        .hasMessageContaining("cut short");
    assertThatThrownBy(() -> CheckInFile.read(Source.of(Path.of("absent")), row -> {}))
        .hasMessage("absent: no such file");
  }

  @Test
  void numbersAreReadToTheLastBit() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      String text =
          String.format(
              Locale.ROOT, "%." + random.nextInt(18) + "f", random.nextDouble() * 360 - 180);
      assertThat(Decimals.parse(text)).as(text).isEqualTo(Double.parseDouble(text));
    }
  }
}
