package io.freshspot.city;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SnappingTest {
  @ParameterizedTest
  @CsvSource({"37.77, -122.42, 1", "-16.8, 179.999, 2", "89.99, 10, 3", "-33.9, 18.4, 4"})
  void theTreeFindsWhatAScanOfAllJunctionsFinds(double lat, double lon, long seed) {
    Random random = new Random(seed);
    RoadMap.Builder builder = RoadMap.builder();
    for (int i = 0; i < 300; i++) {
      // A coarse lattice, so that junctions coincide and distances tie.
      builder.junction(
          new Junction(
              "j" + i,
              lat + random.nextInt(-9, 10) * 1e-3,
              wrap(lon + random.nextInt(-9, 10) * 1e-3)));
    }
    RoadMap map = builder.build();
    for (int i = 0; i < 1000; i++) {
      double north = Math.min(90, lat + random.nextInt(-26, 27) * 5e-4);
      double east = wrap(lon + random.nextInt(-26, 27) * 5e-4);
      assertThat(map.snap(north, east)).as("%s, %s", north, east).isEqualTo(scan(map, north, east));
    }
  }

  @Test
  void aPointJustPastTheSnappingDistanceIsOffTheMap() {
    RoadMap map = RoadMap.builder().junction(new Junction("a", 10, 10)).build();
    double degreesPerMeter = Math.toDegrees(1 / Geo.EARTH_RADIUS_METERS);
    assertThat(map.snap(10 + 249.99 * degreesPerMeter, 10)).isZero();
    assertThat(map.snap(10 + 250.01 * degreesPerMeter, 10)).isEqualTo(RoadMap.NONE);
  }

  @Test
  void idsAreOrderedByCodePoint() {
    assertThat(Ids.ORDER.compare("\uFF5E", "\uD83D\uDE00")).isNegative();
    assertThat(Ids.ORDER.compare("10", "9")).isNegative();
    assertThat(Ids.ORDER.compare("ab", "a")).isPositive();
  }

  private static double wrap(double lon) {
    return lon > 180 ? lon - 360 : lon;
  }

  private static int scan(RoadMap map, double lat, double lon) {
    int best = RoadMap.NONE;
    double least = Math.nextUp(Geo.SNAP_METERS);
    for (int j = 0; j < map.junctionCount(); j++) {
      double meters = Geo.meters(lat, lon, map.junction(j).lat(), map.junction(j).lon());
      if (meters < least) {
        least = meters;
        best = j;
      }
    }
    return best;
  }
}
