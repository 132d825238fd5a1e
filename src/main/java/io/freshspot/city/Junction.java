package io.freshspot.city;

/** A junction and where it lies. The coordinates are NaN on a map that has none. */
public record Junction(String id, double lat, double lon) {
  /** A junction of a map without coordinates. */
  public static Junction unplaced(String id) {
    return new Junction(id, Double.NaN, Double.NaN);
  }

  /** Whether the junction has coordinates. */
  public boolean placed() {
    return !Double.isNaN(lat);
  }
}
