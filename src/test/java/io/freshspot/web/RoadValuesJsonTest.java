package io.freshspot.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.freshspot.city.CellGrid;
import io.freshspot.city.City;
import io.freshspot.city.Geo;
import io.freshspot.city.Junction;
import io.freshspot.city.RoadDetails;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadShape;
import io.freshspot.city.RoadValues;
import io.freshspot.city.Sharing;
import io.freshspot.internal.BoundingBox;
import java.io.IOException;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;

class RoadValuesJsonTest {
  @Test
  void aRoadIsWorthItsWeightTimesTheShareOfUsersWhoLackIt() throws IOException {
    RoadMap map = RoadMap.builder().road(at(0, 0), at(0, 1), 1).road(at(0, 1), at(0, 2), 3).build();
    City city = new City(map, Sharing.DEFAULT);
    city.place("a", 0);
    city.place("b", 1);

    assertThat(picture(city.values(), false, BoundingBox.WORLD))
        .isEqualTo(
            WebFixture.JSON.readTree(
                """
                {"roadCount": 2, "bbox": [20.0, 10.0, 20.002, 10.0], "least": 0.0, "most": 1.5,
                 "steps": [1.5, 1.5, 1.5, 1.5, 1.5, 1.5, 1.5], "summary": false, "areas": [],
                 "roads": [[0.0, 20.0, 10.0, 20.001, 10.0], [1.5, 20.001, 10.0, 20.002, 10.0]]}
                """));
  }

  @Test
  void aRoadIsInViewByItsBendsWhichComeBesideIt() throws IOException {
    RoadDetails bent = new RoadDetails(Double.NaN, null, RoadShape.of(10.5, 20.0));
    RoadMap map =
        RoadMap.builder().road(at(0, 0), at(0, 1), 1, bent).road(at(0, 1), at(0, 2), 3).build();

    JsonNode picture =
        picture(
            new City(map, Sharing.DEFAULT).values(), false, BboxParameter.parse("19,10.4,21,11"));

    assertThat(picture.get("roads")).hasToString("[[0.0,20.0,10.0,20.001,10.0]]");
    assertThat(picture.get("roadShapes")).hasToString("[[20.0,10.5]]");
  }

  @Test
  void withMemoryEachRoadInViewHasItsFreshnessBesideIt() throws IOException {
    RoadMap map = RoadMap.builder().road(at(0, 0), at(0, 1), 1).road(at(0, 1), at(0, 2), 4).build();
    City city = new City(map, Sharing.DEFAULT);
    city.place("a", 0);
    city.setFreshness(new double[] {1, 0.25});

    JsonNode picture = picture(city.values(), false, BboxParameter.parse("20.0015,9,21,11"));

    assertThat(picture.get("roads")).hasToString("[[3.0,20.001,10.0,20.002,10.0]]");
    assertThat(picture.get("roadFreshness")).hasToString("[0.25]");
    assertThat(picture.get("areaFreshness")).isEmpty();
    assertThat(picture.get("freshGain").asDouble()).isEqualTo(1);
  }

  @Test
  void aSquareOfTheSummaryHasTheMeanFreshnessOfItsRoads() throws IOException {
    RoadMap.Builder builder = RoadMap.builder();
    for (int road = 0; road <= RoadValuesJson.MOST_ROADS; road++) {
      builder.road(at(road % 2 * 500, road / 2), at(road % 2 * 500, road / 2 + 1), 1);
    }
    RoadMap map = builder.build();
    City city = new City(map, Sharing.DEFAULT);
    city.setFreshness(
        IntStream.range(0, map.roadCount())
            .mapToDouble(road -> map.junction(map.from(road)).lat() > 10 ? 0.5 : 0)
            .toArray());

    JsonNode picture = picture(city.values(), false, BoundingBox.WORLD);

    assertThat(picture.get("roadFreshness")).isEmpty();
    assertThat(picture.get("areaFreshness"))
        .map(JsonNode::asDouble)
        .contains(0.0, 0.5)
        .containsExactlyElementsOf(
            StreamSupport.stream(picture.get("areas").spliterator(), false)
                .map(square -> square.get(2).asDouble() > 10.1 ? 0.5 : 0)
                .toList());
  }

  @Test
  void theRoadsBelowTheTopValueShareTheColoursEqually() throws IOException {
    RoadMap.Builder map = RoadMap.builder().junction(at(0, 0));
    for (int road = 1; road <= 100; road++) {
      map.road(at(road, 0), at(road, 1), road <= 14 ? road : 1000);
    }
    assertThat(picture(withOneUser(map.build()), false, BoundingBox.WORLD).get("steps"))
        .map(JsonNode::asInt)
        .containsExactly(3, 5, 7, 9, 11, 13, 1000);
  }

  @Test
  void aRoadThatCrossesTheViewIsInIt() throws IOException {
    RoadValues values = withOneUser(RoadMap.builder().road(at(0, 0), at(0, 9), 1).build());
    assertThat(picture(values, false, BboxParameter.parse("20.004,9,20.005,11")).get("roads"))
        .hasSize(1);
    assertThat(picture(values, false, BboxParameter.parse("20.004,11,20.005,12")).get("roads"))
        .isEmpty();
  }

  @Test
  void anEmptyMapHasNoExtentAndNoRange() throws IOException {
    RoadValues values = new City(RoadMap.builder().build(), Sharing.DEFAULT).values();
    JsonNode picture = picture(values, false, BoundingBox.WORLD);
    assertThat(picture.get("bbox").isNull()).isTrue();
    assertThat(picture.get("most").isNull()).isTrue();
  }

  @Test
  void aCellIsAHexagonAroundItsCheckInAndALoneOneHasNoValue() throws IOException {
    CellGrid grid = new CellGrid(9);
    grid.add(grid.cellAt(48.85, 2.35));
    JsonNode cell = picture(withOneUser(grid.toMap()), true, BoundingBox.WORLD).get("areas").get(0);

    assertThat(cell).hasSize(1 + 6 * 2);
    assertThat(cell.get(0).isNull()).isTrue();
    for (int i = 1; i < cell.size(); i += 2) {
      assertThat(Geo.meters(48.85, 2.35, cell.get(i + 1).asDouble(), cell.get(i).asDouble()))
          .isLessThan(450);
    }
  }

  @Test
  void aHugeMapIsSummedUpUntilTheViewIsSmallEnough() throws IOException {
    int side = 480;
    RoadMap.Builder map = RoadMap.builder();
    for (int row = 0; row < side; row++) {
      for (int column = 0; column < side; column++) {
        double weight = column < side / 2 ? 1 : 5;
        map.road(at(row, column), at(row + 1, column), weight);
        map.road(at(row, column), at(row, column + 1), weight);
      }
    }
    RoadValues values = withOneUser(map.build());

    assertThat(RoadValuesJson.json(values, false, BoundingBox.WORLD).length).isLessThan(1_500_000);
    JsonNode whole = picture(values, false, BoundingBox.WORLD);
    assertThat(whole.get("roadCount").asInt()).isEqualTo(460_800);
    assertThat(whole.get("summary").asBoolean()).isTrue();
    assertThat(whole.get("roads")).isEmpty();
    assertThat(whole.get("areas")).hasSizeBetween(9000, ValuedAreas.GRID * ValuedAreas.GRID);
    for (JsonNode square : whole.get("areas")) {
      double west = square.get(1).asDouble();
      if (west > 20.01 && Math.abs(west - 20.24) > 0.01) {
        assertThat(square.get(0).asDouble()).isCloseTo(west < 20.24 ? 1 : 5, within(1e-6));
      }
    }

    JsonNode close = picture(values, false, BboxParameter.parse("20.0995,10.0995,20.1095,10.1095"));
    assertThat(close.get("summary").asBoolean()).isFalse();
    assertThat(close.get("roads")).as("those that touch 10 by 10 junctions").hasSize(2 * 10 * 11);
    assertThat(close.get("most").asDouble()).as("of the whole map").isEqualTo(5);
  }

  private static Junction at(int row, int column) {
    return new Junction(row + "/" + column, 10 + row / 1000.0, 20 + column / 1000.0);
  }

  private static RoadValues withOneUser(RoadMap map) {
    City city = new City(map, Sharing.DEFAULT);
    city.place("a", 0);
    return city.values();
  }

  private static JsonNode picture(RoadValues values, boolean cells, BoundingBox view)
      throws IOException {
    return WebFixture.JSON.readTree(RoadValuesJson.json(values, cells, view));
  }
}
