package io.freshspot.city;

import static org.assertj.core.api.Assertions.assertThat;

import com.uber.h3core.H3Core;
import com.uber.h3core.util.LatLng;
import io.freshspot.city.ReferenceCity.Point;
import io.freshspot.testing.Seeds;
import java.io.IOException;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CellGridGrowthTest {
  private final H3Core h3;

  CellGridGrowthTest() throws IOException {
    h3 = H3Core.newInstance();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "San Francisco, 37.77, -122.42, 9",
    "larger cells, -33.9, 18.4, 8",
    "the antimeridian, -16.8, 179.999, 9"
  })
  void matchesThePlainCityAsTheMapGrows(String place, double lat, double lon, int resolution) {
    Seeds.check(5, random -> growAndCompare(random, new Point(lat, lon), resolution));
  }

  @Test
  void matchesThePlainCityAroundAPentagon() {
    LatLng centre = h3.cellToLatLng(new TreeSet<>(h3.getPentagons(9)).first());
    Seeds.check(5, random -> growAndCompare(random, new Point(centre.lat, centre.lng), 9));
  }

  @Test
  void takesChangesAndNewCellsWhileACatchUpIsPaused() {
    Seeds.check(
        4,
        random -> {
          LiveCityDriver driver = onCells(random, new Point(37.77, -122.42), 9, 40);
          for (int round = 0; round < 2; round++) {
            driver.change(30);
            driver.checkInEveryone();
            driver.swapMap();
            int pauses =
                driver.catchUpInSlicesAndCompare(
                    () -> {
                      driver.change(10);
                      if (random.nextBoolean()) {
                        driver.swapMap();
                      }
                    });
            assertThat(pauses).as("pauses").isPositive();
          }
          driver.swapMap();
          driver.catchUpAndCompare();
        });
  }

  @Test
  void passesOverACellOfAnotherResolution() {
    CellGrid grid = new CellGrid(9);
    assertThat(grid.add(h3.latLngToCell(37.77, -122.42, 8))).isFalse();
    assertThat(grid.toMap().junctionCount()).isZero();
  }

  private void growAndCompare(Random random, Point centre, int resolution) {
    LiveCityDriver driver = onCells(random, centre, resolution, random.nextInt(4, 12));
    for (int round = 0; round < 15; round++) {
      driver.change(random.nextInt(1, 12));
      driver.passTime();
      // The map sometimes lags, and a user in a new cell is absent until it follows.
      if (random.nextInt(4) > 0) {
        driver.swapMap();
      }
      driver.catchUpAndCompare();
    }
    assertThat(driver.live.city().map().roadCount()).as("roads grown").isPositive();
  }

  private LiveCityDriver onCells(Random random, Point centre, int resolution, int users) {
    ReferenceCity reference = new ReferenceCity(random, random.nextInt(4), centre);
    CellGrid grid = new CellGrid(resolution);
    return new LiveCityDriver(
        random, reference, users, grid, new SeenCells(reference, grid, resolution));
  }

  /** Feeds the grid, and works out the expected map by asking H3 about every pair of cells. */
  private final class SeenCells implements LiveCityDriver.MapSource {
    private final ReferenceCity reference;
    private final CellGrid grid;
    private final int resolution;
    private final Set<String> seen = new TreeSet<>();

    SeenCells(ReferenceCity reference, CellGrid grid, int resolution) {
      this.reference = reference;
      this.grid = grid;
      this.resolution = resolution;
    }

    private String cellOf(Point point) {
      return h3.latLngToCellAddress(point.lat(), point.lon(), resolution);
    }

    @Override
    public Optional<String> expectedJunction(Point point) {
      return Optional.of(cellOf(point)).filter(reference.junctions::containsKey);
    }

    @Override
    public void checkedIn(Point point) {
      assertThat(grid.add(grid.cellAt(point.lat(), point.lon())))
          .as("the map grew")
          .isEqualTo(seen.add(cellOf(point)));
    }

    @Override
    public Optional<RoadMap> next() {
      if (seen.size() == reference.junctions.size()) {
        return Optional.empty();
      }
      for (String cell : seen) {
        LatLng centre = h3.cellToLatLng(cell);
        reference.junctions.put(cell, new Junction(cell, centre.lat, centre.lng));
        for (String other : seen) {
          if (h3.areNeighborCells(cell, other)) {
            reference.plain.roads.put(new RoadName(cell, other), 1.0);
          }
        }
      }
      return Optional.of(grid.toMap());
    }
  }
}
