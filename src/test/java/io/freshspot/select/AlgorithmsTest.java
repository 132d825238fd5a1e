package io.freshspot.select;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.freshspot.bench.GeneratedCity;
import io.freshspot.city.City;
import io.freshspot.city.Junction;
import io.freshspot.city.RoadName;
import io.freshspot.city.Sharing;
import io.freshspot.select.bound.Prices;
import io.freshspot.select.bound.Relaxation;
import io.freshspot.select.bound.Shortlist;
import io.freshspot.select.improve.ExactSearch;
import io.freshspot.select.paths.Problem;
import io.freshspot.select.plan.Effort;
import io.freshspot.select.plan.Greedy;
import io.freshspot.select.plan.Plan;
import io.freshspot.testing.PlainCity;
import io.freshspot.testing.Seeds;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Cold runs, against the definition and brute force. */
class AlgorithmsTest {
  private static Selection cold(City city, Goal goal) {
    return new Selector().select(city, goal, List.of());
  }

  private static Goal randomGoal(Random random, Algorithm algorithm) {
    int hops = algorithm == Algorithm.GUS ? 0 : random.nextInt(4);
    return new Goal(1 + random.nextInt(4), hops, 1 + random.nextInt(2), algorithm, 0);
  }

  private static PlainCity randomCity(Random random, Algorithm algorithm) {
    PlainCity city = PlainCity.random(random, 11, 8);
    return algorithm == Algorithm.ADJUSTED_GPS ? city.populateEveryJunction() : city;
  }

  @Test
  void picksUserSixInThePapersExample() {
    Selection selection = cold(PlainCity.toy().toCity(), Goal.of(1, 0, Algorithm.GUS));

    assertThat(SelectionChecker.users(selection)).containsExactly("6");
    assertThat(selection.baseline()).isCloseTo(39.0 / 9, within(SelectionChecker.ROUNDING));
    assertThat(selection.welfare()).isCloseTo(61.0 / 9, within(SelectionChecker.ROUNDING));
  }

  @Test
  void lazyPrunedGreedyPicksWhatPlainExhaustiveGreedyPicks() {
    Seeds.check(
        400,
        random -> {
          PlainCity city = PlainCity.random(random, 14, 12);
          Goal goal =
              new Goal(
                  1 + random.nextInt(6),
                  random.nextInt(6),
                  1 + random.nextInt(2),
                  Algorithm.GPS,
                  0);

          assertThat(SelectionChecker.walks(cold(city.toCity(), goal)))
              .isEqualTo(new SelectionChecker(city, goal).plainGreedy());
        });
  }

  @Test
  void everyAlgorithmMeetsItsGuarantee() {
    Seeds.check(
        750,
        random -> {
          Goal goal = randomGoal(random, PlainCity.pick(random, List.of(Algorithm.values())));
          PlainCity city = randomCity(random, goal.algorithm());
          Selection selection = cold(city.toCity(), goal);

          double best = new SelectionChecker(city, goal).assertValidAndBounded(selection);
          assertThat(selection.gain())
              .isGreaterThanOrEqualTo(guarantee(goal) * best - SelectionChecker.ROUNDING);
        });
  }

  private static double guarantee(Goal goal) {
    double greedy = 1 - Math.pow(1 - 1.0 / goal.k(), goal.k());
    return switch (goal.algorithm()) {
      case GUS, ADJUSTED_GPS -> greedy;
      case GPS, BEST -> goal.hops() == 0 || goal.augment() >= goal.k() ? greedy : 0.5;
      case SET_COVER -> 0;
    };
  }

  @Test
  void bestFindsAndProvesTheOptimumOfSmallCities() {
    Seeds.check(
        400,
        random -> {
          PlainCity city = PlainCity.random(random, 13, 12);
          city.sharing =
              new Sharing(1, random.nextInt(3), random.nextInt(3), 1 + random.nextInt(2));
          Goal goal = randomGoal(random, Algorithm.BEST);
          Selection selection = cold(city.toCity(), goal);

          double best = new SelectionChecker(city, goal).assertValidAndBounded(selection);
          assertThat(selection.gain()).isCloseTo(best, within(SelectionChecker.ROUNDING));
          assertThat(selection.upperBound()).isEqualTo(selection.welfare());
          assertThat(selection.hotspots()).allMatch(hotspot -> hotspot.gain() > 0);
        });
  }

  @Test
  void exactSearchAloneReachesTheOptimumFromAnyPrices() {
    Seeds.check(
        300,
        random -> {
          PlainCity city = PlainCity.random(random, 13, 12);
          Goal goal = randomGoal(random, Algorithm.BEST);
          Plan greedy = Greedy.plan(new Problem(city.toCity(), goal), Effort.FULL.greedy());
          Relaxation relaxation = new Relaxation(new Shortlist(greedy), Prices.NONE);
          relaxation.tighten(greedy.gain(), random.nextInt(30), Effort.FULL.bound());
          ExactSearch search = new ExactSearch(greedy.problem(), relaxation);

          assertThat(search.settle(0, Effort.FULL.exactSearch())).isTrue();
          Plan found = new Plan(greedy.problem());
          search.routes().forEach(found::add);
          new SelectionChecker(city, goal).assertValidAndBounded(found.toSelection(found.gain()));
        });
  }

  @Test
  void selectionAndBoundStayValidWithAlmostNoWork() {
    Seeds.check(
        750,
        random -> {
          Goal goal = randomGoal(random, PlainCity.pick(random, List.of(Algorithm.values())));
          PlainCity city = randomCity(random, goal.algorithm());
          Selector selector = new Selector(new Effort(random.nextInt(1 << random.nextInt(16))));
          Selection first = selector.select(city.toCity(), goal, List.of());
          new SelectionChecker(city, goal).assertValidAndBounded(first);

          city.junctionOf.put("u0", PlainCity.pick(random, city.junctions()));
          Selection second = selector.select(city.toCity(), goal, first.hotspots());
          new SelectionChecker(city, goal).assertValidAndBounded(second);
        });
  }

  @Test
  void setCoverIgnoresWhatUsersKnowAlready() {
    PlainCity city = PlainCity.of("a-b a-c a-d x-y x-z", "ann@a bo@a cy@a xi@x", "");

    assertThat(SelectionChecker.users(cold(city.toCity(), Goal.of(1, 0, Algorithm.SET_COVER))))
        .containsExactly("ann");
    assertThat(SelectionChecker.users(cold(city.toCity(), Goal.of(1, 0, Algorithm.GUS))))
        .containsExactly("xi");
  }

  @Test
  void adjustedGpsVisitsAllThatAugmentedGreedyVisits() {
    Seeds.check(
        200,
        random -> {
          City city = PlainCity.random(random, 20, 2).populateEveryJunction().toCity();
          int k = 2 + random.nextInt(5);
          int hops = 1 + random.nextInt(3);
          Selection adjusted = cold(city, Goal.of(k, hops, Algorithm.ADJUSTED_GPS));
          Selection augmented = cold(city, new Goal(k, hops, k, Algorithm.GPS, 0));

          assertThat(SelectionChecker.users(adjusted)).doesNotHaveDuplicates();
          assertThat(visited(adjusted)).containsAll(visited(augmented));
        });
  }

  private static List<Junction> visited(Selection selection) {
    return selection.hotspots().stream().flatMap(hotspot -> hotspot.path().stream()).toList();
  }

  @Test
  void adjustedGpsNamesAJunctionWithoutAUser() {
    assertThatThrownBy(() -> cold(PlainCity.toy().toCity(), Goal.of(2, 2, Algorithm.ADJUSTED_GPS)))
        .isInstanceOf(NotApplicableException.class)
        .hasMessageContaining("junction 7 has none");
  }

  @Test
  void coldRunDependsOnTheCityAlone() {
    Seeds.check(
        25,
        random -> {
          PlainCity plain = PlainCity.random(random, 120, 100);
          plain.roads.replaceAll((road, weight) -> weight * 0.1);
          Goal goal = Goal.of(5 + random.nextInt(20), random.nextInt(3), Algorithm.BEST);
          City city = plain.toCity(random);
          Selector used = new Selector();
          used.select(city, Goal.of(3, 1, Algorithm.BEST), List.of());

          assertThat(used.select(city, goal, List.of()))
              .isEqualTo(cold(plain.toCity(random), goal));
        });
  }

  @Test
  void bestIsCertifiedAndNeverBelowGreedyOnGeneratedCities() {
    Seeds.check(
        30,
        random -> {
          int side = 6 + random.nextInt(15);
          int hops = random.nextInt(4);
          int k = 1 + random.nextInt(side * side / (2 + 2 * hops));
          City city =
              new GeneratedCity(
                      side, 50 + random.nextInt(400), 10, random.nextBoolean(), random.nextLong())
                  .toCity(new Sharing(1 + random.nextInt(2), 1, 1, 1));
          Selection best = cold(city, Goal.of(k, hops, Algorithm.BEST));
          Selection greedy = cold(city, Goal.of(k, hops, Algorithm.GPS));

          assertThat(best.certified()).isBetween(0.96, 1.0);
          assertThat(best.welfare()).isBetween(greedy.welfare(), greedy.upperBound());
        });
  }

  @Test
  void sensingEveryRoadIsProvenOptimalBesideStartsOfLittleWorth() {
    PlainCity plain = PlainCity.of("x-y", "", "");
    plain.roads.put(new RoadName("x", "y"), 0.0);
    for (int i = 0; i < 80; i++) {
      plain.roads.put(new RoadName("n" + i, "n" + (i + 1) % 80), 1.0);
    }
    Selection selection =
        cold(plain.populateEveryJunction().toCity(), Goal.of(20, 2, Algorithm.BEST));

    assertThat(selection.welfare()).isCloseTo(80, within(SelectionChecker.ROUNDING));
    assertThat(selection.certified()).isEqualTo(1);
  }

  @Test
  void boundAllowsForTheStartsThatAreNotShortlisted() {
    Seeds.check(
        15,
        random -> {
          City city =
              new GeneratedCity(25, 600, 5, true, random.nextLong()).toCity(Sharing.DEFAULT);
          SelectionChecker.checkBoundOfShortlist(city, random);
        });
  }
}
