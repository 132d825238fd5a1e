package io.freshspot.city;

import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.testing.PlainCity;
import io.freshspot.testing.Seeds;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CityChangesTest {
  @ParameterizedTest(name = "socialHops {0}")
  @ValueSource(ints = {0, 1, 2, 3})
  void matchesThePlainCityThroughRandomChanges(int socialHops) {
    Seeds.check(
        12,
        random -> {
          Changes changes = new Changes(random, socialHops);
          for (int round = 0; round < 30; round++) {
            // Mostly short runs: a long one marks every junction, which hides a missing mark.
            changes.make(round % 10 == 0 ? 100 : random.nextInt(1, 4));
            changes.reference.assertMatches(changes.city);
          }
        });
  }

  @ParameterizedTest(name = "socialHops {0}")
  @ValueSource(ints = {0, 1, 2, 3})
  void countsChangesThatArriveWhileARecountIsPaused(int socialHops) {
    Seeds.check(
        10,
        random -> {
          Changes changes = new Changes(random, socialHops);
          int pauses = 0;
          for (int round = 0; round < 10; round++) {
            changes.make(30);
            for (int i = 0; i < 20 && !changes.city.recount(random.nextInt(20)); i++) {
              pauses++;
              changes.make(random.nextInt(1, 3));
            }
            changes.reference.assertMatches(changes.city);
          }
          assertThat(pauses).as("recounts that stopped part-way").isGreaterThanOrEqualTo(5);
        });
  }

  /** Makes the same random changes to a city and to its reference. */
  private static final class Changes {
    final ReferenceCity reference;
    final City city;
    private final Random random;
    private final int users;

    Changes(Random random, int socialHops) {
      this.random = random;
      users = random.nextInt(4, 16);
      reference = new ReferenceCity(random, socialHops);
      city = new City(reference.drawMap(1), reference.plain.sharing);
      // Absent users take the first numbers, so that the rest straddle two words of a bit set.
      for (int i = random.nextInt(50, 64); i > 0; i--) {
        city.place("absent" + i, RoadMap.NONE);
      }
    }

    void make(int count) {
      for (int i = 0; i < count; i++) {
        change("u" + random.nextInt(users), "u" + random.nextInt(users));
      }
    }

    private void change(String user, String other) {
      switch (random.nextInt(10)) {
        case 0, 1, 2 -> {
          String junction = PlainCity.pick(random, reference.junctions.keySet());
          city.place(user, city.map().find(junction));
          reference.place(user, Optional.of(junction));
        }
        case 3 -> {
          city.place(user, RoadMap.NONE);
          reference.place(user, Optional.empty());
        }
        case 4, 5 -> {
          city.befriend(user, other);
          reference.befriend(user, other);
        }
        case 6, 7 -> {
          List<String> friends = reference.friendsOf(user);
          String friend = friends.isEmpty() ? other : PlainCity.pick(random, friends);
          city.unfriend(user, friend);
          reference.unfriend(user, friend);
        }
        default -> {
          boolean eligible = random.nextInt(4) > 0;
          Interests interests = reference.randomInterests();
          city.setProfile(user, eligible, interests);
          reference.setProfile(user, eligible, interests);
        }
      }
    }
  }
}
