package io.freshspot.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.freshspot.wire.avro.ChosenHotspot;
import io.freshspot.wire.avro.LinePoint;
import io.freshspot.wire.avro.Selection;
import io.freshspot.wire.avro.Waypoint;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class SelectionGeoJsonTest {
  @Test
  void aPathFollowsTheRoadsAheadAndIsPutIntoWords() {
    List<Waypoint> path =
        List.of(
            new Waypoint("a", 1.0, 5.0, "Behind", List.of(new LinePoint(0.5, 5.5))),
            new Waypoint("b", 2.0, 5.0, "A Street", List.of(new LinePoint(1.5, 6.0))),
            new Waypoint("c", 3.0, 5.0, null, List.of()),
            new Waypoint("d", 4.0, 5.0, "B Avenue", List.of()));
    ChosenHotspot hotspot = new ChosenHotspot("ann", 1.0, path, 1.0, null, List.of(), 450.2);
    JsonNode line =
        SelectionGeoJson.of(
                new Selection(
                    "r",
                    1L,
                    Instant.EPOCH,
                    1,
                    0.0,
                    1.0,
                    1.0,
                    List.of(hotspot),
                    List.of(),
                    List.of()))
            .at("/features/1");

    assertThat(line.at("/geometry/coordinates"))
        .hasToString("[[5.0,1.0],[6.0,1.5],[5.0,2.0],[5.0,3.0],[5.0,4.0]]");
    assertThat(line.at("/properties/walk").asText()).isEqualTo("450 m along A Street and B Avenue");
  }
}
