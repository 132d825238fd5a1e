package io.freshspot.city;

import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.city.ReferenceCity.Point;
import io.freshspot.city.map.MapDiff;
import io.freshspot.testing.PlainCity;
import io.freshspot.testing.Seeds;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PatchedMapsTest {
  @ParameterizedTest(name = "socialHops {0}")
  @ValueSource(ints = {0, 1, 2, 3})
  void matchesThePlainCityAsSingleRoadsAndJunctionsChange(int socialHops) {
    Seeds.check(
        16,
        random -> {
          LiveCityDriver driver = driver(random, socialHops);
          for (int round = 0; round < 25; round++) {
            for (int i = random.nextInt(1, 4); i > 0; i--) {
              driver.change(round == 0 ? 50 : random.nextInt(3));
              driver.swapMap();
              // Leaves users placed, but the counts part-way.
              if (random.nextBoolean()) {
                driver.live.city().recount(random.nextInt(400));
              }
            }
            driver.catchUpAndCompare();
          }
        });
  }

  @ParameterizedTest(name = "socialHops {0}")
  @ValueSource(ints = {0, 1, 2, 3})
  void countsAlikeWhenStoppedAtEveryChance(int socialHops) {
    Seeds.check(
        24,
        random -> {
          ReferenceCity reference = new ReferenceCity(random, socialHops);
          Patches patches = new Patches(random, reference);
          City city = new City(patches.next().orElseThrow(), reference.plain.sharing);
          for (int round = 0; round < 10; round++) {
            for (int i = round == 0 ? 25 : 2; i > 0; i--) {
              change(random, city, reference);
            }
            city.changeMap(new MapDiff(city.map(), patches.next().orElseThrow()));
            reference.plain.junctionOf.keySet().removeIf(u -> city.junctionOf(u) == RoadMap.NONE);
            for (int slices = 0; !city.recount(0); slices++) {
              assertThat(slices).isLessThan(100_000);
              if (random.nextInt(300) == 0) {
                change(random, city, reference);
              }
            }
            reference.assertMatches(city);
          }
        });
  }

  private static void change(Random random, City city, ReferenceCity reference) {
    String user = "u" + random.nextInt(24);
    String junction = PlainCity.pick(random, reference.junctions.keySet());
    city.place(user, city.map().find(junction));
    reference.place(user, Optional.of(junction));
    String friend = "u" + random.nextInt(24);
    city.befriend(user, friend);
    reference.befriend(user, friend);
    if (random.nextInt(3) == 0) {
      Interests interests = reference.randomInterests();
      city.setProfile(user, true, interests);
      reference.setProfile(user, true, interests);
    }
  }

  private static LiveCityDriver driver(Random random, int socialHops) {
    ReferenceCity reference = new ReferenceCity(random, socialHops);
    return new LiveCityDriver(
        random, reference, random.nextInt(6, 16), RoadMap::snap, new Patches(random, reference));
  }

  /** Opens, closes and reweighs roads, and adds, moves and removes junctions, a few at a time. */
  private static final class Patches implements LiveCityDriver.MapSource {
    private final Random random;
    private final ReferenceCity reference;
    private RoadMap map;

    Patches(Random random, ReferenceCity reference) {
      this.random = random;
      this.reference = reference;
      map = reference.drawMap(2);
    }

    @Override
    public Optional<String> expectedJunction(Point point) {
      return reference.nearestJunction(point);
    }

    @Override
    public Optional<RoadMap> next() {
      for (int i = random.nextInt(1, 3); i > 0; i--) {
        MapPatch patch = new MapPatch(map);
        change(patch);
        map = patch.build();
      }
      return Optional.of(map);
    }

    private void change(MapPatch patch) {
      Junction from = PlainCity.pick(random, reference.junctions.values());
      Junction to = PlainCity.pick(random, reference.junctions.values());
      int kind = random.nextInt(7);
      if (kind < 2) {
        Point point = reference.randomPoint();
        Junction placed = new Junction("n" + random.nextInt(14), point.lat(), point.lon());
        patch.junction(placed);
        reference.junctions.put(placed.id(), placed);
      } else if (kind == 2 && reference.junctions.size() > 3) {
        patch.removeJunction(from.id());
        reference.junctions.remove(from.id());
        reference
            .plain
            .roads
            .keySet()
            .removeIf(road -> road.from().equals(from.id()) || road.to().equals(from.id()));
      } else if (kind == 3 && !reference.plain.roads.isEmpty()) {
        RoadName road = PlainCity.pick(random, reference.plain.roads.keySet());
        patch.removeRoad(road);
        reference.plain.roads.remove(road);
      } else {
        double weight = random.nextInt(4);
        patch.road(from, to, weight, RoadDetails.NONE);
        reference.plain.roads.put(new RoadName(from.id(), to.id()), weight);
      }
    }
  }
}
