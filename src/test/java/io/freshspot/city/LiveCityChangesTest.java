package io.freshspot.city;

import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.city.ReferenceCity.Point;
import io.freshspot.testing.Seeds;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LiveCityChangesTest {
  @ParameterizedTest(name = "socialHops {0}")
  @ValueSource(ints = {0, 1, 2, 3})
  void matchesThePlainCityThroughCheckInsExpiryAndMapSwaps(int socialHops) {
    Seeds.check(
        6,
        random -> {
          LiveCityDriver driver = onRoads(random, socialHops, random.nextInt(4, 16), 1);
          for (int round = 0; round < 24; round++) {
            driver.change(round % 8 == 0 ? 60 : random.nextInt(4));
            driver.passTime();
            if (random.nextInt(5) == 0) {
              driver.swapMap();
            }
            driver.catchUpAndCompare();
          }
        });
  }

  @Test
  void freesTheNumbersOfUsersWithNoDataAndReusesThemWithoutATrace() {
    Seeds.check(
        12,
        random -> {
          LiveCityDriver driver = onRoads(random, random.nextInt(4), 6, 1);
          for (int i = 0; i < 400; i++) {
            driver.change(1);
            driver.assertOnlyUsersWithDataHaveNumbers();
            if (random.nextInt(20) == 0) {
              driver.catchUpAndCompare();
            }
          }
          assertThat(driver.reusedNumbers()).as("numbers reused").isPositive();
        });
  }

  @ParameterizedTest(name = "socialHops {0}")
  @ValueSource(ints = {0, 1, 2, 3})
  void takesChangesThatArriveWhileUsersAreBeingPlaced(int socialHops) {
    Seeds.check(
        3,
        random -> {
          LiveCityDriver driver = onRoads(random, socialHops, 70, 1);
          AtomicInteger whilePlacing = new AtomicInteger();
          AtomicInteger whileCounting = new AtomicInteger();
          for (int round = 0; round < 3; round++) {
            driver.change(40);
            driver.checkInEveryone();
            driver.passTime();
            driver.catchUpInSlicesAndCompare(
                () -> {
                  whilePlacing.addAndGet(driver.hasUsersToPlace() ? 1 : 0);
                  whileCounting.addAndGet(driver.live.city().recount(random.nextInt(20)) ? 0 : 1);
                  driver.change(10);
                  if (random.nextInt(6) == 0) {
                    driver.swapMap();
                  }
                });
            driver.catchUpAndCompare();
          }
          assertThat(whilePlacing).as("pauses with users left to place").hasPositiveValue();
          assertThat(whileCounting).as("recounts that stopped part-way").hasPositiveValue();
        });
  }

  @ParameterizedTest(name = "socialHops {0}")
  @CsvSource({"1, 120000", "2, 50000", "3, 50000"})
  void takesChangesButHoldsCheckInsBackWhileRoadsAreBeingCounted(int socialHops, int friends) {
    // A catch-up counts millions of steps before it may pause. Friends who never check in supply
    // those steps and change no value, so the reference stays small.
    List<String> absent = IntStream.range(0, friends).mapToObj(i -> "absent" + i).toList();
    Seeds.check(
        2,
        random -> {
          // Too few users for a pause while they are placed.
          LiveCityDriver driver = onRoads(random, socialHops, 15, 4);
          for (String user : driver.users.subList(0, 12)) {
            absent.forEach(friend -> driver.live.befriend(user, friend));
          }
          int pauses = 0;
          for (int round = 0; round < 60 && pauses < 8; round++) {
            driver.swapMap();
            driver.change(20);
            driver.checkInEveryone();
            pauses +=
                driver.catchUpInSlicesAndCompare(
                    () -> {
                      driver.assertPausedWhileCounting();
                      driver.change(random.nextInt(1, 8));
                      if (random.nextInt(8) == 0) {
                        driver.swapMap();
                      }
                    });
            driver.catchUpAndCompare();
          }
          assertThat(pauses).as("pauses within the recount").isGreaterThanOrEqualTo(8);
        });
  }

  private static LiveCityDriver onRoads(
      Random random, int socialHops, int users, int roadsPerJunction) {
    ReferenceCity reference = new ReferenceCity(random, socialHops);
    return new LiveCityDriver(
        random,
        reference,
        users,
        RoadMap::snap,
        new RandomRoads(random, reference, roadsPerJunction));
  }

  /** Half of the swaps keep the junctions, and so keep what has been snapped. */
  private record RandomRoads(Random random, ReferenceCity reference, int roadsPerJunction)
      implements LiveCityDriver.MapSource {
    @Override
    public Optional<String> expectedJunction(Point point) {
      return reference.nearestJunction(point);
    }

    @Override
    public Optional<RoadMap> next() {
      return Optional.of(
          reference.junctions.isEmpty() || random.nextBoolean()
              ? reference.drawMap(roadsPerJunction)
              : reference.drawRoads(roadsPerJunction));
    }
  }
}
