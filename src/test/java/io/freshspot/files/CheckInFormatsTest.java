package io.freshspot.files;

import static io.freshspot.files.SampleFiles.bzip2;
import static io.freshspot.files.SampleFiles.gzip;
import static io.freshspot.files.SampleFiles.utf8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.JulianFields;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.NanoTime;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.api.Binary;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The same random check-ins come back from every format, and make the same city. */
class CheckInFormatsTest {
  private static final long SEED = Long.getLong("freshspot.formats.seed", 15);
  private static final ZoneId ZONE = ZoneId.of("Asia/Tokyo");
  static final List<CheckInRow> ROWS = randomRows();
  private static final String OBJECT =
      "{\"user\":%s,\"time\":\"%s\",\"lat\":%s,\"lon\":%s,\"place\":%s}";
  private static final String FEATURE =
      "{\"type\":\"Feature\",\"properties\":{\"user\":%s,\"time\":\"%s\",\"place\":%5$s},"
          + "\"geometry\":{\"type\":\"Point\",\"coordinates\":[%4$s,%3$s]}}";

  private SampleFiles files;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    files = new SampleFiles(folder);
    files.zone = ZONE;
  }

  /**
   * More than the sample. Users and places are numbered alike, and a longitude is a latitude too.
   */
  private static List<CheckInRow> randomRows() {
    Random random = new Random(SEED);
    double[] degrees = random.ints(120, 0, 999_999).mapToDouble(n -> n).toArray();
    return IntStream.range(0, 450)
        .mapToObj(
            unused -> {
              int place = random.nextInt(60);
              return new CheckInRow(
                  Integer.toString(random.nextInt(40)),
                  Instant.ofEpochSecond(random.nextLong(1_200_000_000, 1_700_000_000)),
                  (40_000_000 + degrees[place]) / 1e6,
                  (-74_000_000 + degrees[60 + place]) / 1e6,
                  Integer.toString(place),
                  null);
            })
        .toList();
  }

  private static String each(String pattern, String between) {
    return ROWS.stream()
        .map(r -> pattern.formatted(r.user(), r.time(), r.lat(), r.lon(), r.place(), hexPoint(r)))
        .collect(joining(between));
  }

  private static String hexPoint(CheckInRow row) {
    ByteBuffer point = ByteBuffer.allocate(25).order(ByteOrder.LITTLE_ENDIAN);
    point.put((byte) 1).putInt(0x20000001).putInt(4326).putDouble(row.lon()).putDouble(row.lat());
    return HexFormat.of().withUpperCase().formatHex(point.array());
  }

  private static LocalDateTime local(CheckInRow row) {
    return LocalDateTime.ofInstant(row.time(), ZONE);
  }

  static Stream<Named<byte[]>> texts() {
    return Stream.of(
            named("SNAP", each("%s\t%s\t%s\t%s\t%s", "\n")),
            named("CSV", "user,time,lat,lon,place\n" + each("%s,%s,%s,%s,%s", "\n")),
            named(
                "x and y",
                "user;time;POINT_X;POINT_Y;place\n" + each("%s;%s;%4$s;%3$s;%5$s", "\n")),
            named("WKT", "user,time,wkt,place\n" + each("%s,%s,POINT(%4$s %3$s),%5$s", "\n")),
            named("PostGIS", "user,time,geom,place\n" + each("%s,%s,%6$s,%5$s", "\n")),
            named("JSON Lines", each(OBJECT, "\n")),
            named("JSON array", "[" + each(OBJECT, ",") + "]"),
            named(
                "JSON wrapper",
                "{\"tips\":[{\"a\":1}],\"response\":{\"count\":9,\"items\":["
                    + each(OBJECT, ",")
                    + "]}}"),
            named("JSON pages", each("{\"page\":1,\"items\":[" + OBJECT + "]}", "\n")),
            named(
                "JSON by user",
                each(
                    "{\"user\":%s,\"visits\":[{\"time\":\"%s\",\"lat\":%s,\"lon\":%s,\"place\":%s}]}",
                    "\n")),
            named("JSON by key", "{" + each("\"%2$s\":" + OBJECT, ",") + "}"),
            named(
                "JSON with a header",
                "{\"columns\":[\"user\",\"time\",\"lat\",\"lon\",\"place\"],\"data\":["
                    + each("[%s,\"%s\",%s,%s,%s]", ",")
                    + "]}"),
            named(
                "GeoJSON",
                "{\"type\":\"FeatureCollection\",\"features\":[" + each(FEATURE, ",\n") + "]}"),
            named("GeoJSON sequence", each("\u001e" + FEATURE, "\n")))
        .map(text -> named(text.getName(), utf8(text.getPayload())));
  }

  static Stream<Named<byte[]>> archives() {
    byte[] text = utf8(each("%s\t%s\t%s\t%s\t%s", "\n"));
    Map<String, byte[]> members =
        Map.of("set/rows.txt", text, "set/README", utf8("a,b"), "__MACOSX/._rows.txt", new byte[9]);
    return Stream.of(
        named("gzip", gzip(text)),
        named("bzip2", bzip2(text)),
        named("xz", PackedFiles.compress("xz", text)),
        named("zstd", PackedFiles.compress("zstd", text)),
        named("zip", PackedFiles.zip(members)),
        named("tar", PackedFiles.tar(members)),
        named("tar.gz", gzip(PackedFiles.tar(members))),
        named("gzip in zip", PackedFiles.zip(Map.of("rows.gz", gzip(text)))));
  }

  static Stream<Named<byte[]>> workbooks() {
    List<List<?>> whole =
        sheet(
            List.of("user", "time", "lat", "lon", "place"),
            r -> List.of(Double.valueOf(r.user()), local(r), r.lat(), r.lon(), r.place()));
    List<List<?>> apart =
        sheet(
            List.of("user", "date", "time", "lat", "lon", "place"),
            r ->
                List.of(
                    r.user(),
                    local(r).toLocalDate().atStartOfDay(),
                    local(r).toLocalTime(),
                    r.lat(),
                    r.lon(),
                    r.place()));
    List<List<?>> other = List.of(List.of("user", "age"), List.of(1, 20));
    return Stream.of(
        named("xlsx", PackedFiles.workbook(whole)),
        named("xlsx with date and time apart", PackedFiles.workbook(apart)),
        named(
            "xlsx from 1904, second sheet",
            PackedFiles.zip(PackedFiles.workbookParts(true, List.of(other, whole)))),
        named("xlsx in zip", PackedFiles.zip(Map.of("a.xlsx", PackedFiles.workbook(whole)))));
  }

  private static List<List<?>> sheet(List<String> header, Function<CheckInRow, List<?>> cells) {
    List<List<?>> rows = new ArrayList<>(List.of(List.of("Check-ins"), List.of(), header));
    ROWS.forEach(row -> rows.add(cells.apply(row)));
    return rows;
  }

  static Stream<Named<byte[]>> parquets() {
    byte[] nested =
        ParquetFiles.write(
            """
            required group user { required double id; } required int32 date (DATE);
            required int64 time (TIME(MICROS,false)); required binary geometry;
            required int32 place (INTEGER(32,false));
            """,
            CompressionCodecName.UNCOMPRESSED,
            ROWS,
            (r, group) -> {
              group.addGroup("user").add("id", Double.parseDouble(r.user()));
              group.add("date", (int) local(r).toLocalDate().toEpochDay());
              group.add("time", local(r).toLocalTime().toNanoOfDay() / 1000);
              group.add(
                  "geometry", Binary.fromConstantByteArray(HexFormat.of().parseHex(hexPoint(r))));
              group.add("place", Integer.parseInt(r.place()));
            });
    return Stream.of(
        named("Parquet with a struct, a date and a geometry", nested),
        named("Parquet in tar.gz", gzip(PackedFiles.tar(Map.of("part-0", nested)))),
        parquet(
            "int64 time (TIMESTAMP(MILLIS,true))",
            CompressionCodecName.GZIP,
            (r, group) -> group.add("time", r.time().toEpochMilli())),
        parquet(
            "int64 time (TIMESTAMP(MICROS,true))",
            CompressionCodecName.ZSTD,
            (r, group) -> group.add("time", r.time().toEpochMilli() * 1000)),
        parquet(
            "int64 time (TIMESTAMP(NANOS,false))",
            CompressionCodecName.LZ4_RAW,
            (r, group) ->
                group.add("time", local(r).toEpochSecond(ZoneOffset.UTC) * 1_000_000_000)),
        parquet(
            "int96 time",
            CompressionCodecName.SNAPPY,
            (r, group) -> {
              LocalDateTime utc = LocalDateTime.ofInstant(r.time(), ZoneOffset.UTC);
              int day = (int) utc.getLong(JulianFields.JULIAN_DAY);
              group.add("time", new NanoTime(day, utc.toLocalTime().toNanoOfDay()));
            }));
  }

  private static Named<byte[]> parquet(
      String time, CompressionCodecName codec, BiConsumer<CheckInRow, Group> addTime) {
    return named(
        "Parquet with " + time + " and " + codec,
        ParquetFiles.write(
            "optional int64 user; optional "
                + time
                + "; optional double lat; optional int64 lon (DECIMAL(18,6));"
                + " optional binary place (STRING); optional binary note (STRING);",
            codec,
            ROWS,
            (r, group) -> {
              group.add("user", Long.parseLong(r.user()));
              addTime.accept(r, group);
              group.add("lat", r.lat());
              group.add("lon", BigDecimal.valueOf(r.lon()).movePointRight(6).longValueExact());
              group.add("place", r.place());
            }));
  }

  @ParameterizedTest
  @MethodSource({"texts", "archives", "workbooks", "parquets"})
  void everyFormatGivesTheSameCheckIns(byte[] file) {
    List<CheckInRow> read = files.checkIns(file);

    assertThat(read).as("seed %d", SEED).isEqualTo(ROWS);
    assertThat(SampleFiles.city(read, FriendshipFormatsTest.ROWS))
        .hasSizeGreaterThan(60)
        .isEqualTo(SampleFiles.city(ROWS, FriendshipFormatsTest.ROWS));
    assertThat(files.report().rows()).isEqualTo(ROWS.size());
    assertThat(Inspection.of(files.file(file), false)).containsEntry("kind", "checkins");
  }

  @Test
  void placesInASecondFileGiveTheSameCheckIns() {
    Map.of(
            each("%s\t%5$s\t%2$s\t-240", "\n"),
            each("%5$s\t%3$s\t%4$s\tBar\tUS", "\n"),
            "dyna_id,type,time,entity_id,location\n" + each("0,trajectory,%2$s,%1$s,%5$s", "\n"),
            "geo_id,type,coordinates\n" + each("%5$s,Point,\"[%4$s,%3$s]\"", "\n"),
            "userid,placeid,datetime\n" + each("%s,%5$s,%2$s", "\n"),
            "id,created_at,lng,lat\n" + each("%5$s,%2$s,%4$s,%3$s", "\n"),
            "user_id:token\titem_id:token\ttimestamp:float\n" + each("%s\t%5$s\t%2$s", "\n"),
            each(
                "{\"name\":\"x\",\"business_id\":%5$s,\"latitude\":%3$s,\"longitude\":%4$s}", "\n"))
        .forEach(
            (checkIns, places) -> {
              files.places = places;
              assertThat(files.checkIns(checkIns)).as("seed %d", SEED).isEqualTo(ROWS);
            });
  }
}
