package io.freshspot.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.freshspot.city.City;
import io.freshspot.city.Junction;
import io.freshspot.city.LiveCity;
import io.freshspot.city.RoadMap;
import io.freshspot.city.Sharing;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;

/** Writes a file, reads it with the options set here, and keeps the reports. */
public final class SampleFiles implements ReadListener {
  final List<Report> reports = new ArrayList<>();
  Map<String, String> columns = Map.of();
  public DateOrder dateOrder;
  public ZoneId zone;
  Charset encoding;
  String user;
  String places;
  boolean strict;
  boolean byLength;
  boolean allWays;
  boolean simplify;

  private final Path folder;

  public SampleFiles(Path folder) {
    this.folder = folder;
  }

  @Override
  public void finished(Report report) {
    reports.add(report);
  }

  public Report report() {
    return reports.get(reports.size() - 1);
  }

  public List<String> rejections() {
    return report().rejections().stream().map(row -> row.line() + ": " + row.reason()).toList();
  }

  Source source(Path path) {
    ReadOptions options =
        new ReadOptions(columns, dateOrder, zone, encoding, strict, byLength, allWays);
    return new Source(path, simplify ? options.simplifying() : options, this);
  }

  Source file(byte[] content) {
    return source(write("input", content));
  }

  Path write(String name, byte[] content) {
    try {
      // Overwriting makes some file systems wait for the disk.
      Files.deleteIfExists(folder.resolve(name));
      return Files.write(folder.resolve(name), content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A folder of files, given as name and content in turn. */
  Source folder(String... files) {
    for (int i = 0; i < files.length; i += 2) {
      write(files[i], utf8(files[i + 1]));
    }
    return source(folder);
  }

  public List<CheckInRow> checkIns(String text) {
    return checkIns(utf8(text));
  }

  List<CheckInRow> checkIns(byte[] content) {
    List<CheckInRow> rows = new ArrayList<>();
    Source placeFile = places == null ? null : Source.of(write("places", utf8(places)));
    CheckInFile.read(file(content), new CheckInSupplement(user, placeFile), rows::add);
    return rows;
  }

  List<FriendshipRow> friendships(String text) {
    List<FriendshipRow> rows = new ArrayList<>();
    FriendshipFile.read(file(utf8(text)), rows::add);
    return rows;
  }

  /** The friendships that are left at the end of a file. */
  static Set<Set<String>> standing(Source source) {
    Set<Set<String>> standing = new HashSet<>();
    FriendshipFile.read(
        source,
        row -> {
          Set<String> pair = Set.of(row.user(), row.friend());
          if (row.removed()) {
            standing.remove(pair);
          } else {
            standing.add(pair);
          }
        });
    return standing;
  }

  /**
   * Where each user stands on a street across New York, her friends, and what each road is worth.
   */
  static List<String> city(List<CheckInRow> checkIns, List<FriendshipRow> friendships) {
    RoadMap.Builder street = RoadMap.builder();
    for (int n = 0; n < 30; n++) {
      street.road(
          new Junction("j" + n, 40 + n / 30.0, -73.5),
          new Junction("j" + (n + 1), 40 + (n + 1) / 30.0, -73.5),
          1);
    }
    LiveCity live =
        new LiveCity(
            Sharing.DEFAULT, (map, lat, lon) -> map.find("j" + Math.round((lat - 40) * 30)));
    live.setMap(street.build());
    checkIns.stream()
        .sorted(Comparator.comparing(CheckInRow::time))
        .forEach(row -> live.checkIn(row.user(), row.time().toEpochMilli(), row.lat(), row.lon()));
    for (FriendshipRow row : friendships) {
      if (row.removed()) {
        live.unfriend(row.user(), row.friend());
      } else {
        live.befriend(row.user(), row.friend());
      }
    }
    live.catchUp(0, () -> false);
    City city = live.city();
    List<String> facts = new ArrayList<>();
    city.users().stream()
        .sorted()
        .forEach(
            id ->
                facts.add(
                    id
                        + " at "
                        + city.junctionOf(id)
                        + " with "
                        + city.friendsOf(id).stream().sorted().toList()));
    IntStream.range(0, city.map().roadCount())
        .forEach(road -> facts.add("road " + road + " is worth " + city.values().value(road)));
    return facts;
  }

  RoadMap map(String text) {
    return map(utf8(text));
  }

  RoadMap map(byte[] content) {
    return MapFile.read(file(content));
  }

  static List<String> roads(RoadMap map) {
    return IntStream.range(0, map.roadCount())
        .mapToObj(r -> map.junction(map.from(r)).id() + "-" + map.junction(map.to(r)).id())
        .toList();
  }

  /** Everything about a map, to compare two by. */
  static List<String> whole(RoadMap map) {
    return IntStream.range(0, map.roadCount())
        .mapToObj(
            r -> map.junction(map.from(r)) + " " + map.junction(map.to(r)) + " " + map.weight(r))
        .toList();
  }

  static byte[] utf8(String text) {
    return text.getBytes(UTF_8);
  }

  static byte[] gzip(byte[] content) {
    return pack(content, false);
  }

  static byte[] bzip2(byte[] content) {
    return pack(content, true);
  }

  /** In two streams one after the other, as parallel packers write. */
  private static byte[] pack(byte[] content, boolean bzip2) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    int[] cuts = {0, content.length / 2, content.length};
    for (int i = 0; i < 2; i++) {
      try (OutputStream out =
          bzip2 ? new BZip2CompressorOutputStream(packed, 1) : new GZIPOutputStream(packed)) {
        out.write(content, cuts[i], cuts[i + 1] - cuts[i]);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return packed.toByteArray();
  }
}
