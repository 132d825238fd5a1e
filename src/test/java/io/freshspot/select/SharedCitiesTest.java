package io.freshspot.select;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.freshspot.city.City;
import io.freshspot.city.RoadMap;
import io.freshspot.city.Sharing;
import io.freshspot.files.CheckInFile;
import io.freshspot.files.CheckInRow;
import io.freshspot.files.CityFolder;
import io.freshspot.files.FriendshipFile;
import io.freshspot.files.MapFile;
import io.freshspot.files.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Real streets and check-ins, against optima that an integer program found. */
@EnabledIfSystemProperty(named = "freshspot.shared", matches = ".+")
class SharedCitiesTest {
  private static final double PRINTED = 1e-6;

  private static Path shared(String path) {
    return Path.of(System.getProperty("freshspot.shared"), path);
  }

  static Stream<String> expected() throws IOException {
    return Files.readAllLines(shared("cities/expected.csv")).stream().skip(1);
  }

  @ParameterizedTest
  @MethodSource("expected")
  void bestIsNearTheOptimumAndProvesIt(String row) {
    String[] cells = row.split(",", -1);
    double[] numbers = Arrays.stream(cells).skip(1).mapToDouble(Double::parseDouble).toArray();
    Goal goal = new Goal((int) numbers[0], (int) numbers[1], (int) numbers[2], Algorithm.BEST, 0);
    Sharing sharing = new Sharing((int) numbers[3], 1, 1, 1);
    double baseline = numbers[5];
    double optimum = numbers[6];
    City city = CityFolder.read(Source.of(shared("cities/" + cells[0])), sharing);

    Selection selection = new Selector().select(city, goal, List.of());

    assertThat(selection.users()).isEqualTo((int) numbers[4]);
    assertThat(selection.baseline()).isCloseTo(baseline, within(PRINTED));
    assertThat(selection.gain() / (optimum - baseline)).isBetween(0.99, 1 + PRINTED);
    assertThat(selection.upperBound()).isGreaterThan(optimum - PRINTED);
    assertThat(selection.certified()).isGreaterThanOrEqualTo(0.96);
  }

  @Test
  void ninetyDaysOfSanFranciscoReplaceUnderHalfAsManyAsColdRuns() {
    List<CheckInRow> checkIns = new ArrayList<>();
    CheckInFile.read(Source.of(shared("data/san-francisco/checkins.tsv")), checkIns::add);
    checkIns.sort(
        Comparator.comparing(CheckInRow::time)
            .thenComparing(CheckInRow::lat)
            .thenComparing(CheckInRow::lon));
    City city =
        new City(MapFile.read(Source.of(shared("data/san-francisco/roads"))), Sharing.DEFAULT);
    FriendshipFile.read(
        Source.of(shared("data/san-francisco/friendships.tsv")),
        row -> city.befriend(row.user(), row.friend()));
    Instant last = checkIns.get(checkIns.size() - 1).time();
    Goal goal = Goal.of(10, 0, Algorithm.BEST);
    Selector selector = new Selector();
    List<Selection> warm = new ArrayList<>();
    List<Selection> cold = new ArrayList<>();

    for (int day = 0; day <= 90; day++) {
      placeUsers(city, checkIns, last.minus(Duration.ofDays(90 - day)));
      warm.add(selector.select(city, goal, day == 0 ? List.of() : warm.get(day - 1).hotspots()));
      cold.add(new Selector().select(city, goal, List.of()));
      assertThat(warm.get(day).gain()).isGreaterThanOrEqualTo(0.98 * cold.get(day).gain());
    }

    System.out.printf(
        "Replacements: %d warm, %d cold, at %.4f of the gain%n",
        replacements(warm), replacements(cold), totalGain(warm) / totalGain(cold));
    assertThat(replacements(warm)).isPositive().isLessThanOrEqualTo(replacements(cold) / 2);
  }

  private static void placeUsers(City city, List<CheckInRow> checkIns, Instant now) {
    Map<String, CheckInRow> latest = new HashMap<>();
    checkIns.stream()
        .filter(row -> !row.time().isAfter(now))
        .forEach(row -> latest.put(row.user(), row));
    for (CheckInRow row : latest.values()) {
      boolean fresh = row.time().isAfter(now.minus(Duration.ofDays(30)));
      city.place(row.user(), fresh ? city.map().snap(row.lat(), row.lon()) : RoadMap.NONE);
    }
  }

  private static long replacements(List<Selection> days) {
    long count = 0;
    for (int day = 1; day < days.size(); day++) {
      List<String> before = SelectionChecker.users(days.get(day - 1));
      count +=
          SelectionChecker.users(days.get(day)).stream()
              .filter(user -> !before.contains(user))
              .count();
    }
    return count;
  }

  private static double totalGain(List<Selection> days) {
    return days.stream().mapToDouble(Selection::gain).sum();
  }
}
