package io.freshspot.city;

import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.bench.GeneratedCity;
import io.freshspot.testing.Seeds;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Wanting the roads nearby, on maps that are large enough for whole ranges of roads to be counted.
 */
class NearbyTest {
  @Test
  void everyRoadsWorthFollowsTheDefinitionAsUsersMove() {
    Seeds.check(
        12,
        random -> {
          GeneratedCity generated = new GeneratedCity(14, 40, 4, false, random.nextLong());
          RoadMap map = generated.map();
          // The distance of some two junctions, so that the rim is met exactly.
          double meters =
              Geo.meters(map.junction(0), map.junction(random.nextInt(1, map.junctionCount())));
          City city = generated.toCity(new Sharing(random.nextInt(4), 1, 1, 1, meters));
          city.place("u0", 0);
          for (int round = 0; round < 4; round++) {
            RoadValues values = city.values();
            assertThat(IntStream.range(0, map.roadCount()).mapToDouble(values::worth).toArray())
                .isEqualTo(plainWorth(city, meters));
            for (int move = 0; move < 4; move++) {
              int junction =
                  random.nextInt(8) == 0 ? RoadMap.NONE : generated.randomJunction(random);
              city.place(GeneratedCity.user(random.nextInt(40)), junction);
              city.recount(random.nextInt(300));
            }
          }
        });
  }

  private static double[] plainWorth(City city, double meters) {
    RoadMap map = city.map();
    double[] worth = new double[map.roadCount()];
    for (String user : city.users()) {
      Set<String> circle = new HashSet<>(Set.of(user));
      for (int hop = 0; hop < city.sharing().socialHops(); hop++) {
        List.copyOf(circle).forEach(member -> circle.addAll(city.friendsOf(member)));
      }
      List<Integer> heard = circle.stream().map(city::junctionOf).toList();
      Junction here = map.junction(city.junctionOf(user));
      for (int road = 0; road < worth.length; road++) {
        List<Integer> ends = List.of(map.from(road), map.to(road));
        if (ends.stream().anyMatch(end -> Geo.meters(here, map.junction(end)) <= meters)
            && ends.stream().noneMatch(heard::contains)) {
          worth[road]++;
        }
      }
    }
    return worth;
  }
}
