package io.freshspot.select;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.freshspot.bench.GeneratedCity;
import io.freshspot.city.City;
import io.freshspot.city.Junction;
import io.freshspot.city.Sharing;
import io.freshspot.select.bound.Shortlist;
import io.freshspot.select.improve.Replacement;
import io.freshspot.select.paths.Problem;
import io.freshspot.select.paths.Route;
import io.freshspot.select.plan.Effort;
import io.freshspot.select.plan.Greedy;
import io.freshspot.select.plan.Plan;
import io.freshspot.testing.PlainCity;
import io.freshspot.testing.Seeds;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class WarmStartTest {
  private static final String LINE = "a-b b-c c-d d-e e-f";
  private static final String STARS = "a-a1 a-a2 a-a3 a-a4 b-b1 b-b2 b-b3 c-c1 c-c2 d-d1";

  /** Selects after earlier hotspots, given as "user:junction-junction". */
  private static List<String> after(
      PlainCity city, int k, int hops, double stickiness, String... walks) {
    List<Hotspot> previous = new ArrayList<>();
    for (String walk : walks) {
      List<String> words = List.of(walk.split("[:-]"));
      previous.add(
          new Hotspot(words.get(0), 0, words.stream().skip(1).map(Junction::unplaced).toList()));
    }
    Goal goal = new Goal(k, hops, 1, Algorithm.BEST, stickiness);
    Selection selection = new Selector().select(city.toCity(), goal, previous);
    new SelectionChecker(city, goal).assertValidAndBounded(selection);
    return SelectionChecker.walks(selection);
  }

  @Test
  void walkerKeepsTheRestOfHerPathAndWalksOn() {
    PlainCity city = PlainCity.of(LINE + " a-x a-y a-z", "ann@b bo@f", "");

    assertThat(after(city, 1, 2, 1, "ann:a-b-c")).containsExactly("ann:b-c-d");
  }

  @Test
  void walkerWhoLeftHerPathGetsANewOne() {
    assertThat(after(PlainCity.of(LINE, "ann@f bo@a", ""), 1, 2, 1, "ann:a-b-c"))
        .containsExactly("ann:f-e-d");
  }

  @Test
  void pathTurnsOffBeforeAClosedRoad() {
    assertThat(after(PlainCity.of("a-b b-x c-d", "ann@a bo@d", ""), 1, 2, 1, "ann:a-b-c"))
        .containsExactly("ann:a-b-x");
  }

  @Test
  void pathIsCutWhenHopsFall() {
    assertThat(after(PlainCity.of(LINE, "ann@a bo@f", ""), 1, 1, 1, "ann:a-b-c-d"))
        .containsExactly("ann:a-b");
  }

  @Test
  void absentAndIneligibleHotspotsGiveWayToGreedyPicks() {
    PlainCity city = PlainCity.of(STARS, "ann@a bo@b cy@c di@d", "");
    city.ineligible.add("ann");

    assertThat(after(city, 3, 0, 1, "gone:a", "ann:a", "di:d"))
        .containsExactly("di:d", "bo:b", "cy:c");
  }

  @Test
  void fallingKDropsTheWeakestAndKeepsTheOrder() {
    PlainCity city = PlainCity.of(STARS, "ann@a bo@b cy@c di@d", "");

    assertThat(after(city, 2, 0, 1, "di:d", "bo:b", "cy:c", "ann:a"))
        .containsExactly("bo:b", "ann:a");
  }

  @Test
  void replacesOnlyAsManyAsStickinessDemands() {
    PlainCity city = PlainCity.of(STARS, "ann@a bo@b cy@c di@d", "");

    assertThat(after(city, 2, 0, 0.6, "cy:c", "di:d")).containsExactly("cy:c", "di:d");
    assertThat(after(city, 2, 0, 0.2, "cy:c", "di:d")).containsExactly("cy:c", "ann:a");
    assertThat(after(city, 2, 0, 0, "cy:c", "di:d")).containsExactly("bo:b", "ann:a");
  }

  @Test
  void takesTheColdResultWhenNoSingleReplacementHelps() {
    // x and y sense four roads together and p and q five, but a mixed pair no more than four.
    PlainCity city = PlainCity.of("p-x p-y q-x q-y p-z", "pat@p quin@q xi@x yo@y", "");

    assertThat(after(city, 2, 0, 0, "xi:x", "yo:y")).containsExactly("pat:p", "quin:q");
  }

  @Test
  void eachReplacementIsTheBestSingleOne() {
    Seeds.check(
        400,
        random -> {
          PlainCity city = PlainCity.random(random, 30, 16);
          if (random.nextBoolean()) {
            city.drawChances(random);
          }
          Goal goal = Goal.of(1 + random.nextInt(5), random.nextInt(3), Algorithm.BEST);
          SelectionChecker checker = new SelectionChecker(city, goal);
          Problem problem = new Problem(city.toCity(), goal);
          Plan plan = new Plan(problem);
          for (String user : checker.candidates().stream().limit(goal.k()).toList()) {
            List<String> path = PlainCity.pick(random, checker.pathsOf(user));
            plan.add(
                user,
                new Route(
                    path.stream().mapToInt(problem.map()::find).toArray(), city.chanceOf(user)));
          }
          Shortlist shortlist = new Shortlist(Greedy.plan(problem, Effort.FULL.greedy()));
          Replacement replacement = new Replacement(plan, shortlist, Effort.FULL.replacement());
          for (boolean helped = true; helped; ) {
            double expected = bestSwap(checker, plan.toSelection(0));
            helped = replacement.improve();
            checker.assertValid(plan.toSelection(0));
            assertThat(plan.toSelection(0).gain())
                .isCloseTo(expected, within(SelectionChecker.ROUNDING));
          }
        });
  }

  private static double bestSwap(SelectionChecker checker, Selection selection) {
    double best = selection.gain();
    for (Hotspot leaving : selection.hotspots()) {
      List<Hotspot> staying =
          selection.hotspots().stream().filter(hotspot -> !hotspot.equals(leaving)).toList();
      best =
          Math.max(best, checker.gain(checker.visitedBy(staying)) + checker.bestAddition(staying));
    }
    return best;
  }

  @Test
  void staysValidAndNearAColdRunWhileEverythingChanges() {
    Seeds.check(
        200,
        random -> {
          PlainCity plain = PlainCity.random(random, 10, 8);
          boolean overTime = random.nextBoolean();
          Selector selector = new Selector();
          List<Hotspot> previous = List.of();
          for (int round = 0; round < 6; round++) {
            plain.junctionOf.put(
                "u" + random.nextInt(8), PlainCity.pick(random, plain.junctions()));
            plain.junctionOf.remove("u" + random.nextInt(16));
            if (plain.roads.size() > 1) {
              plain.roads.remove(PlainCity.pick(random, plain.roads.keySet()));
            }
            if (overTime) {
              plain.freshness.clear();
              plain.rememberSomeRoads(random).drawChances(random);
            }
            Algorithm algorithm =
                PlainCity.pick(random, List.of(Algorithm.BEST, Algorithm.GPS, Algorithm.SET_COVER));
            Goal goal =
                new Goal(
                    1 + random.nextInt(4),
                    random.nextInt(3),
                    1,
                    algorithm,
                    random.nextInt(3) * 0.1);
            Selection selection = assertSticky(selector, plain.toCity(), goal, previous);
            new SelectionChecker(plain, goal).assertValidAndBounded(selection);
            previous = selection.hotspots();
          }
        });
  }

  @Test
  void staysNearAColdRunWhereUsersWantTheRoadsNearby() {
    Seeds.check(
        6,
        random -> {
          GeneratedCity generated = new GeneratedCity(14, 100, 6, false, random.nextLong());
          City city = generated.toCity(Sharing.DEFAULT.withNearby(300));
          Goal goal = Goal.of(10, 0, Algorithm.BEST).withWalk(150 * random.nextInt(2));
          Selector selector = new Selector();
          List<Hotspot> previous = selector.select(city, goal, List.of()).hotspots();
          for (int round = 0; round < 5; round++) {
            city.place(PlainCity.pick(random, previous).user(), generated.randomJunction(random));
            previous = assertSticky(selector, city, goal, previous).hotspots();
          }
        });
  }

  @Test
  void rememberedMultipliersKeepTheBoundValidAndNeverChangeThePicks() {
    Seeds.check(
        8,
        random -> {
          GeneratedCity generated = new GeneratedCity(14, 100, 6, true, random.nextLong());
          City city = generated.toCity(Sharing.DEFAULT);
          Goal goal = Goal.of(5 + random.nextInt(20), random.nextInt(3), Algorithm.BEST);
          Selector selector = new Selector();
          List<Hotspot> previous = List.of();
          for (int round = 0; round < 8; round++) {
            for (int move = 0; move < 4; move++) {
              city.place(GeneratedCity.user(random.nextInt(100)), generated.randomJunction(random));
            }
            Selection restarted = new Selector().select(city, goal, previous);
            previous = assertSticky(selector, city, goal, previous).hotspots();
            assertThat(previous).isEqualTo(restarted.hotspots());
          }
        });
  }

  /** Selects, and checks the result against a cold run and against a repeat after a restart. */
  private static Selection assertSticky(
      Selector selector, City city, Goal goal, List<Hotspot> previous) {
    Selection warm = selector.select(city, goal, previous);
    Selection cold = new Selector().select(city, goal, List.of());

    assertThat(warm.gain())
        .isGreaterThanOrEqualTo((1 - goal.stickiness()) * cold.gain() - SelectionChecker.ROUNDING);
    assertThat(warm.upperBound())
        .isGreaterThanOrEqualTo(cold.welfare() - SelectionChecker.ROUNDING);
    assertThat(selector.select(city, goal, warm.hotspots()).hotspots()).isEqualTo(warm.hotspots());
    assertThat(new Selector().select(city, goal, warm.hotspots()).hotspots())
        .isEqualTo(warm.hotspots());
    return warm;
  }
}
