package io.freshspot.select;

import static io.freshspot.select.SelectionChecker.ROUNDING;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.freshspot.city.CellGrid;
import io.freshspot.city.City;
import io.freshspot.city.Junction;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadName;
import io.freshspot.city.Sharing;
import io.freshspot.select.plan.Effort;
import io.freshspot.testing.PlainCity;
import io.freshspot.testing.Seeds;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Paths by length, against the definition and brute force. */
class WalksTest {
  /** A small city with any mix of tiny and long roads, nearby, memory, chances and open asks. */
  private record Case(PlainCity city, Goal goal, List<Hotspot> open, SelectionChecker checker) {
    static Case random(Random random, Algorithm algorithm) {
      boolean adjusted = algorithm == Algorithm.ADJUSTED_GPS;
      PlainCity city =
          PlainCity.random(random, adjusted ? 5 : 8, adjusted ? 2 : 6).scatter(random, 200);
      if (adjusted) {
        city.populateEveryJunction();
      }
      drawLengths(city, random);
      city.sharing = city.sharing.withNearby(random.nextBoolean() ? 0 : 120);
      if (random.nextBoolean()) {
        city.rememberSomeRoads(random);
      }
      if (random.nextBoolean()) {
        city.drawChances(random);
      }
      List<Hotspot> open = OverTimeTest.randomAsks(random, city, random.nextInt(5) / 2);
      int k = open.size() + 1 + random.nextInt(3);
      Goal goal =
          new Goal(
              k,
              random.nextInt(3),
              1 + random.nextInt(2),
              algorithm,
              0,
              50 * (1 + random.nextInt(8)));
      return new Case(city, goal, open, new SelectionChecker(city, goal, open));
    }
  }

  /** Multiples of 50 m add up to the limit exactly. The rest are measured between their ends. */
  private static void drawLengths(PlainCity city, Random random) {
    for (RoadName road : city.roads.keySet()) {
      switch (random.nextInt(4)) {
        case 0 -> city.meters.put(road, 50.0 * random.nextInt(4));
        case 1 -> city.meters.put(road, 0.1 + random.nextDouble() * 12);
        default -> {}
      }
    }
  }

  private static Goal walk(int k, double meters) {
    return Goal.of(k, 0, Algorithm.BEST).withWalk(meters);
  }

  @Test
  void bestFindsAndProvesTheOptimumOfSmallCities() {
    Seeds.check(
        250,
        random -> {
          Case drawn = Case.random(random, Algorithm.BEST);
          Selection selection = new Selector().fill(drawn.city.toCity(), drawn.goal, drawn.open);

          assertThat(selection.gain())
              .isCloseTo(drawn.checker.assertValidAndBounded(selection), within(ROUNDING));
          assertThat(selection.upperBound()).isEqualTo(selection.welfare());
        });
  }

  @Test
  void eachGreedyPickAddsTheMostThatAnyCouldAndEndsWhereItStopsAdding() {
    Seeds.check(
        200,
        random -> {
          Case drawn = Case.random(random, Algorithm.GPS);
          SelectionChecker checker = drawn.checker;
          List<Hotspot> hotspots =
              new Selector().fill(drawn.city.toCity(), drawn.goal, drawn.open).hotspots();

          for (int i = drawn.open.size(); i < drawn.goal.k(); i++) {
            List<Hotspot> before = hotspots.stream().limit(i).toList();
            assertThat(i < hotspots.size() ? hotspots.get(i).gain() : 0)
                .isCloseTo(checker.bestAddition(before), within(ROUNDING));
            if (i < hotspots.size()) {
              List<String> stops = SelectionChecker.stops(hotspots.get(i));
              var shorter =
                  checker.with(
                      checker.visitedBy(before),
                      hotspots.get(i).user(),
                      stops.subList(0, stops.size() - 1));
              assertThat(checker.gain(shorter))
                  .isLessThan(checker.gain(checker.visitedBy(hotspots.subList(0, i + 1))));
            }
          }
        });
  }

  @Test
  void everyAlgorithmStaysValidAndBoundedWithAnyAmountOfWorkAndAfterAChange() {
    List<Algorithm> walking =
        List.of(Algorithm.BEST, Algorithm.GPS, Algorithm.ADJUSTED_GPS, Algorithm.SET_COVER);
    Seeds.check(
        300,
        random -> {
          Case drawn = Case.random(random, PlainCity.pick(random, walking));
          Selector selector = new Selector(new Effort(random.nextInt(1 << random.nextInt(21))));
          Selection first = selector.fill(drawn.city.toCity(), drawn.goal, drawn.open);
          drawn.checker.assertValidAndBounded(first);

          for (Hotspot hotspot : first.hotspots()) {
            drawn.city.junctionOf.replace(
                hotspot.user(), PlainCity.pick(random, hotspot.path()).id());
          }
          drawLengths(drawn.city, random);
          Goal goal = walk(Math.min(3, drawn.goal.k()), drawn.goal.walkMeters());
          City changed = drawn.city.toCity();
          Selection second = selector.select(changed, goal, first.hotspots());
          new SelectionChecker(drawn.city, goal).assertValidAndBounded(second);
        });
  }

  @Test
  void anUnchangedCityKeepsItsWalks() {
    Seeds.check(
        100,
        random -> {
          Case drawn = Case.random(random, Algorithm.BEST);
          City city = drawn.city.toCity();
          Goal goal = walk(drawn.goal.k(), drawn.goal.walkMeters());
          Selection first = new Selector().select(city, goal, List.of());

          assertThat(new Selector().select(city, goal, first.hotspots()).hotspots())
              .isEqualTo(first.hotspots());
        });
  }

  /** Small blocks, where a walk that may circle them would seem to gain without end. */
  @Test
  void theBoundOfANarrowSearchHoldsOnBlocksAndOnCells() {
    Seeds.check(
        25,
        random -> {
          boolean cells = random.nextInt(4) == 0;
          PlainCity city = cells ? cells(random) : blocks(random);
          IntStream.range(0, 3)
              .forEach(u -> city.junctionOf.put("u" + u, PlainCity.pick(random, city.junctions())));
          if (random.nextBoolean()) {
            city.drawChances(random);
          }
          Goal goal = walk(1, cells ? 1800 : 200);
          SelectionChecker checker = new SelectionChecker(city, goal);
          double best =
              checker.assertValidAndBounded(
                  new Selector(new Effort(300_000)).select(city.toCity(), goal, List.of()));

          assertThat(new Selector().select(city.toCity(), goal, List.of()).gain())
              .isCloseTo(best, within(ROUNDING));
        });
  }

  private static PlainCity blocks(Random random) {
    PlainCity city = new PlainCity();
    for (int j = 0; j < 16; j++) {
      for (int step : new int[] {1, 4, 5}) {
        if (j + step < 16 && (step == 4 || j % 4 < 3) && random.nextInt(5) > step / 2) {
          RoadName road = new RoadName("n" + j, "n" + (j + step));
          city.roads.put(road, 1.0 + random.nextInt(3));
          city.meters.put(
              road,
              random.nextInt(4) == 0 ? random.nextDouble() * 3 : 20 + random.nextDouble() * 40);
        }
      }
    }
    return city;
  }

  private static PlainCity cells(Random random) {
    CellGrid grid = new CellGrid(9);
    for (int i = 0; i < 25; i++) {
      grid.add(
          grid.cellAt(48.85 + 0.008 * random.nextDouble(), 2.35 + 0.012 * random.nextDouble()));
    }
    RoadMap map = grid.toMap();
    PlainCity city = new PlainCity();
    for (int road = 0; road < map.roadCount(); road++) {
      Junction from = map.junction(map.from(road));
      Junction to = map.junction(map.to(road));
      city.roads.put(new RoadName(from.id(), to.id()), 1.0);
      city.places.put(from.id(), from);
      city.places.put(to.id(), to);
    }
    return city;
  }

  @Test
  void aWalkTooLongForARecordIsCutButTheBoundAllowsForAllOfIt() {
    String line =
        IntStream.range(0, 700).mapToObj(i -> "n" + i + "-n" + (i + 1)).collect(joining(" "));
    PlainCity city = PlainCity.of(line, "ann@n0", "");
    city.roads.keySet().forEach(road -> city.meters.put(road, 0.0));
    Selection selection =
        new Selector(new Effort(1_000_000)).select(city.toCity(), walk(1, 10), List.of());

    assertThat(selection.hotspots().get(0).path()).hasSize(500);
    assertThat(selection.upperBound()).isEqualTo(700);
  }

  @Test
  void aJunctionWithThousandsOfRoadsIsNoTrouble() {
    String star = IntStream.range(0, 5000).mapToObj(i -> "hub-n" + i).collect(joining(" "));
    PlainCity city = PlainCity.of(star + " n7-far", "ann@n1", "");
    city.roads.keySet().forEach(road -> city.meters.put(road, 100.0));
    Selection selection =
        new Selector(new Effort(5_000_000)).select(city.toCity(), walk(1, 200), List.of());

    assertThat(SelectionChecker.walks(selection)).containsExactly("ann:n1-hub-n7");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1   | 5000.5 | 0     | best | walkMeters is 5000.5, but the limit is 0 to 5000
          1   | -1     | 0     | best | walkMeters is -1, but the limit is 0 to 5000
          1   | NaN    | 0     | best | walkMeters is NaN, but the limit is 0 to 5000
          201 | 2000   | 0     | best | k * walkMeters is 402000, but the limit is 0 to 400000
          1   | 100    | 0     | gus  | walkMeters is 100, but the limit for gus is 0
          1   | 100    | 50001 | best | nearbyMeters is 50001, but the limit is 0 to 50000
          1   | 100    | 0     | best | from a to b has neither meters nor coordinates
          """)
  void refusalNamesTheLimit(int k, double walk, double nearby, String algorithm, String message) {
    PlainCity city = PlainCity.of("a-b", "ann@a", "");

    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> {
              city.sharing = Sharing.DEFAULT.withNearby(nearby);
              new Selector()
                  .select(
                      city.toCity(),
                      new Goal(k, 0, 1, Algorithm.parse(algorithm), 0, walk),
                      List.of());
            })
        .withMessageContaining(message);
  }
}
