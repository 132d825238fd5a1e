package io.freshspot.select;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.freshspot.city.City;
import io.freshspot.city.Junction;
import io.freshspot.city.RoadName;
import io.freshspot.testing.PlainCity;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Goals at and past their limits, and cities at the edges of the model. */
class LimitsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0    | 0  | 1 | best   | 0   | k is 0, but the limit is 1 to 1000
          1001 | 0  | 1 | best   | 0   | k is 1001, but the limit is 1 to 1000
          1    | 9  | 1 | best   | 0   | hops is 9, but the limit is 0 to 8
          1    | -1 | 1 | best   | 0   | hops is -1, but the limit is 0 to 8
          1    | 0  | 0 | best   | 0   | augment is 0, but the limit is 1 to 1000
          200  | 8  | 1 | best   | 0   | k * (hops + 1) is 1800, but the limit is 1 to 1500
          1    | 0  | 1 | best   | NaN | stickiness is NaN, but the limit is 0 to 1
          1    | 2  | 1 | gus    | 0   | the limit for gus is 0
          1    | 0  | 1 | random | 0   | one of best, gus, gps, adjusted-gps, set-cover
          """)
  void refusalNamesTheLimit(
      int k, int hops, int augment, String algorithm, double stickiness, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Goal(k, hops, augment, Algorithm.parse(algorithm), stickiness))
        .withMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({"'', ''", "a-b, ''", "'', ann@a", "a-a, ann@a", "a-b, ann@c"})
  void nobodyIsPickedWhenThereIsNothingToTell(String roads, String users) {
    PlainCity city = PlainCity.of(roads, users, "");
    Goal goal = Goal.of(100, Goal.MAX_HOPS, Algorithm.BEST);
    Hotspot gone = new Hotspot("gone", 1, List.of(Junction.unplaced("a")));
    Selection selection = new Selector().select(city.toCity(), goal, List.of(gone));

    new SelectionChecker(city, goal).assertValid(selection);
    assertThat(selection.hotspots()).isEmpty();
    assertThat(selection.upperBound()).isEqualTo(selection.baseline());
    assertThat(selection.certified()).isEqualTo(1);
  }

  @Test
  void crowdAtOneJunctionSendsItsSmallestIdsDownDifferentRoads() {
    City city = PlainCity.of("o-a a-a1 o-b b-b1 o-c c-c1", "", "").toCity();
    for (int user = 99_999; user >= 50_000; user--) {
      city.place("u" + user, city.map().find("o"));
    }

    assertThat(
            SelectionChecker.walks(
                new Selector().select(city, Goal.of(750, 1, Algorithm.BEST), List.of())))
        .containsExactly("u50000:o-a", "u50001:o-b", "u50002:o-c");
  }

  @Test
  void completeGraphWithFarTooManyPathsEndsWithAValidAnswer() {
    Random random = new Random(1);
    PlainCity plain = new PlainCity();
    for (int a = 0; a < 120; a++) {
      for (int b = 0; b < a; b++) {
        plain.roads.put(new RoadName("n" + a, "n" + b), random.nextDouble());
      }
    }
    Goal goal = Goal.of(5, Goal.MAX_HOPS, Algorithm.BEST);
    Selection selection =
        new Selector().select(plain.populateEveryJunction().toCity(), goal, List.of());

    List<String> visited =
        selection.hotspots().stream().flatMap(h -> SelectionChecker.stops(h).stream()).toList();
    assertThat(visited).hasSize(45).doesNotHaveDuplicates();
    assertThat(selection.welfare()).isCloseTo(plain.welfare(visited), within(1e-6));
    assertThat(selection.certified()).isBetween(0.5, 1.0);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-300, 1e-9, 0.1, 1e15, 1e300})
  void theUnitOfWeightsDoesNotMatter(double unit) {
    PlainCity city = PlainCity.toy();
    Goal goal = Goal.of(2, 2, Algorithm.BEST);
    double gain = new Selector().select(city.toCity(), goal, List.of()).gain();
    city.roads.replaceAll((road, weight) -> unit);

    assertThat(new Selector().select(city.toCity(), goal, List.of()).gain() / unit)
        .isCloseTo(gain, within(SelectionChecker.ROUNDING));
  }
}
