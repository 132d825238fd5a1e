package io.freshspot.load;

import io.freshspot.bench.GeneratedCity;
import io.freshspot.city.Junction;
import io.freshspot.city.RoadMap;
import io.freshspot.testing.Events;
import io.freshspot.wire.avro.Region;
import io.freshspot.wire.avro.Road;
import io.freshspot.wire.avro.RoadEnd;
import java.time.Instant;
import java.util.stream.IntStream;

/**
 * Which region a copy of a generated city becomes.
 *
 * @param east degrees by which the copy is shifted
 */
record Placement(String region, String userPrefix, double east) {
  static final Placement AS_IS = new Placement("city", "", 0);

  String user(String id) {
    return userPrefix.isEmpty() ? id : userPrefix + id;
  }

  Junction shift(Junction junction) {
    return new Junction(junction.id(), junction.lat(), junction.lon() + east);
  }

  Road road(RoadMap map, int road, Instant time) {
    return Events.road(
        region, end(map.junction(map.from(road))), end(map.junction(map.to(road))), time);
  }

  private RoadEnd end(Junction junction) {
    return new RoadEnd(junction.id(), junction.lat(), junction.lon() + east);
  }

  /** A region that holds the city, with default settings but for {@code k}. */
  Region.Builder settings(GeneratedCity city, int k) {
    RoadMap map = city.map();
    double edge =
        IntStream.range(0, map.junctionCount())
            .mapToDouble(j -> map.junction(j).lon())
            .max()
            .orElseThrow();
    return Events.region(region, 45, 7 + east).setNorth(46).setEast(edge + east + 0.01).setK(k);
  }
}
