package io.freshspot.stream.index;

import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.city.Junction;
import io.freshspot.city.RoadChange;
import io.freshspot.city.RoadDetails;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadName;
import io.freshspot.city.RoadShape;
import io.freshspot.testing.Seeds;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

class RoadIndexTest {
  @Test
  void equalsTheMapBuiltFromAllChanges() {
    Seeds.check(
        40,
        random -> {
          int ids = random.nextInt(2, 60);
          RoadIndex index = new RoadIndex();
          Map<RoadName, RoadChange> all = new HashMap<>();
          Predicate<Junction> area = null;
          for (int round = 0; round < 60; round++) {
            for (int i = round % 20 == 0 ? 40 : random.nextInt(5); i > 0; i--) {
              RoadChange change = randomChange(random, ids);
              if (random.nextInt(3) == 0) {
                index.remove(change.name());
                all.remove(change.name());
              } else {
                index.put(change);
                all.put(change.name(), change);
              }
            }
            if (random.nextInt(12) == 0) {
              double north = 45 + random.nextDouble(0.01);
              area = random.nextInt(3) == 0 ? null : junction -> junction.lat() < north;
              index.limitTo(area);
            }
            RoadMap expected = RoadChange.toMap(all.values());
            assertThat(describe(index.map(), ids))
                .isEqualTo(describe(area == null ? expected : expected.restrictedTo(area), ids));
          }
        });
  }

  @Test
  void keepsTheMapWhileNothingOnItChanges() {
    RoadIndex index = new RoadIndex();
    index.put(new RoadChange(at(0, 0), at(1, 0), 1, false, 5));
    RoadMap map = index.map();
    index.put(new RoadChange(at(0, 0), at(1, 0), 1, false, 5));
    assertThat(index.map()).isSameAs(map);
    index.put(new RoadChange(at(1, 0), at(0, 0), 1, false, 6));
    index.put(new RoadChange(at(1, 0), at(2, 0), 1, true, 6));
    index.remove(new RoadName("n7", "n8"));
    assertThat(index.map()).isSameAs(map);
  }

  @Test
  void looksOnlyAtTheEndsOfAChangedRoad() {
    RoadIndex index = new RoadIndex();
    AtomicInteger tested = new AtomicInteger();
    index.limitTo(junction -> tested.incrementAndGet() > 0);
    for (int i = 0; i < 1000; i++) {
      index.put(new RoadChange(at(i, 0), at(i + 1, 0), 1, false, 1));
    }
    assertThat(index.map().roadCount()).isEqualTo(1000);
    tested.set(0);
    index.put(new RoadChange(at(7, 0), at(8, 0), 1, true, 2));
    assertThat(index.map().roadCount()).isEqualTo(999);
    assertThat(tested).hasValue(2);
  }

  private static Junction at(int id, int variant) {
    return new Junction("n" + id, 45 + 0.001 * (id % 8 + variant), 7 + 0.001 * (id >> 3));
  }

  private static RoadChange randomChange(Random random, int ids) {
    RoadDetails details =
        random.nextInt(4) > 0
            ? RoadDetails.NONE
            : new RoadDetails(random.nextInt(3), "High Street", RoadShape.of(45, 7, 45.1, 7.1));
    return new RoadChange(
        at(random.nextInt(ids), random.nextInt(8) / 6),
        at(random.nextInt(ids), random.nextInt(8) / 6),
        random.nextInt(3),
        random.nextInt(4) == 0,
        random.nextInt(4),
        details);
  }

  /** Includes snaps and lengths, which a patched map takes over from the one before. */
  private static List<Object> describe(RoadMap map, int ids) {
    List<Object> facts = new ArrayList<>();
    for (int j = 0; j < map.junctionCount(); j++) {
      facts.add(List.of(map.junction(j), map.degree(j)));
    }
    for (int road = 0; road < map.roadCount(); road++) {
      facts.add(
          List.of(
              map.from(road), map.to(road), map.weight(road), map.details(road), map.meters(road)));
    }
    for (int id = 0; id < ids; id++) {
      facts.add(List.of(map.find("n" + id), map.snap(at(id, 0).lat(), at(id, 0).lon())));
    }
    return facts;
  }
}
