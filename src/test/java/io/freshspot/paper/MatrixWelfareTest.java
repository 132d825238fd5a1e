package io.freshspot.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.freshspot.city.City;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadValues;
import io.freshspot.city.Sharing;
import io.freshspot.select.Algorithm;
import io.freshspot.select.Goal;
import io.freshspot.select.Hotspot;
import io.freshspot.select.Selection;
import io.freshspot.select.Selector;
import io.freshspot.testing.PlainCity;
import io.freshspot.testing.Seeds;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Three ways to the same welfare: the definition, the paper's matrices and the road values. */
class MatrixWelfareTest {
  private static final double ROUNDING = 1e-9;
  private static final int USERS = 10;

  @Test
  void reproducesThePapersExample() {
    City city = PlainCity.toy().toCity();
    MatrixWelfare matrices = new MatrixWelfare(city);

    assertThat(matrices.utility("6", new BitSet())).isEqualTo(6);
    assertThat(matrices.welfare(new BitSet())).isEqualTo(39.0 / 9);
    assertThat(matrices.welfare(numbered(city, List.of("6")))).isEqualTo(61.0 / 9);
    assertThat(MatrixGreedy.pick(city, 1)).containsExactly("6");
  }

  @Test
  void definitionMatricesAndRoadValuesAgreeAfterAnyEvents() {
    Seeds.check(
        300,
        random -> {
          PlainCity plain = PlainCity.random(random, 9, USERS);
          City city = plain.toCity(random);
          for (int round = 0; round < 12; round++) {
            List<String> visited = changeAndCompare(plain, city, random);
            assertThat(new MatrixWelfare(city).welfare(numbered(city, visited)))
                .isCloseTo(plain.welfare(visited), within(ROUNDING));
          }
        });
  }

  @Test
  void roadValuesFollowTheDefinitionUnderAnySourceWeights() {
    Seeds.check(
        500,
        random -> {
          PlainCity plain = PlainCity.random(random, 9, USERS);
          double[] weights = random.ints(3, 0, 5).mapToDouble(halves -> halves / 2.0).toArray();
          plain.sharing =
              new Sharing(plain.sharing.socialHops(), weights[0], weights[1], weights[2]);
          City city = plain.toCity(random);
          for (int round = 0; round < 12; round++) {
            changeAndCompare(plain, city, random);
          }
        });
  }

  @Test
  void matricesRefuseSourceWeights() {
    PlainCity plain = PlainCity.toy();
    plain.sharing = new Sharing(1, 1, 0.5, 1);

    assertThatIllegalArgumentException().isThrownBy(() -> new MatrixWelfare(plain.toCity()));
  }

  @Test
  void gusPicksWhatTheMatrixMethodPicks() {
    Seeds.check(
        150,
        random -> {
          City city = PlainCity.random(random, 25, 25).toCity();
          int k = 1 + random.nextInt(10);
          Selection gus = new Selector().select(city, Goal.of(k, 0, Algorithm.GUS), List.of());

          assertThat(gus.hotspots()).map(Hotspot::user).isEqualTo(MatrixGreedy.pick(city, k));
        });
  }

  /** Applies a few events, and checks the road values on some junctions, which it returns. */
  private static List<String> changeAndCompare(PlainCity plain, City city, Random random) {
    for (int event = random.nextInt(5); event >= 0; event--) {
      change(plain, city, random);
    }
    List<String> visited = plain.junctions().stream().filter(j -> random.nextInt(3) == 0).toList();
    RoadValues values = city.values();
    BitSet ends = numbered(city, visited);
    double gain =
        IntStream.range(0, city.map().roadCount())
            .filter(road -> ends.get(city.map().from(road)) || ends.get(city.map().to(road)))
            .mapToDouble(values::value)
            .sum();
    assertThat(values.users()).isEqualTo(plain.junctionOf.size());
    assertThat(values.baseline()).isCloseTo(plain.welfare(List.of()), within(ROUNDING));
    assertThat(values.baseline() + gain).isCloseTo(plain.welfare(visited), within(ROUNDING));
    return visited;
  }

  private static void change(PlainCity plain, City city, Random random) {
    String user = "u" + random.nextInt(USERS);
    String other = "u" + random.nextInt(USERS);
    switch (random.nextInt(7)) {
      case 0, 1 -> {
        plain.junctionOf.put(user, PlainCity.pick(random, plain.junctions()));
        city.place(user, city.map().find(plain.junctionOf.get(user)));
      }
      case 2 -> {
        plain.junctionOf.remove(user);
        city.place(user, RoadMap.NONE);
      }
      case 3, 4 -> {
        plain.friendships.add(new HashSet<>(List.of(user, other)));
        city.befriend(user, other);
      }
      case 5 -> {
        if (!plain.friendships.isEmpty()) {
          Set<String> pair = PlainCity.pick(random, plain.friendships);
          plain.friendships.remove(pair);
          city.unfriend(Collections.max(pair), Collections.min(pair));
        }
      }
      default -> {
        plain.interests.compute(
            user, (id, old) -> random.nextBoolean() ? null : plain.someRoads(random));
        plain.copyProfile(user, city);
      }
    }
  }

  private static BitSet numbered(City city, List<String> junctions) {
    BitSet numbers = new BitSet();
    junctions.forEach(id -> numbers.set(city.map().find(id)));
    return numbers;
  }
}
