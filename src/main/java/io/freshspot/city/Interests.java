package io.freshspot.city;

import java.util.List;

/**
 * The only roads that count for a user: those named, and those with an end inside a circle. A name
 * that is not on the map counts for nothing until that road opens.
 */
public record Interests(List<RoadName> roads, List<Circle> circles) {
  public Interests {
    roads = List.copyOf(roads);
    circles = List.copyOf(circles);
  }

  /** Everything within a great-circle distance of a point, the rim included. */
  public record Circle(double lat, double lon, double radiusMeters) {}
}
