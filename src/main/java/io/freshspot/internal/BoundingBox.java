package io.freshspot.internal;

import java.util.function.IntToDoubleFunction;

/** A box in degrees, edges included. It does not wrap around the 180th meridian. */
public record BoundingBox(double south, double west, double north, double east) {
  public static final BoundingBox WORLD = new BoundingBox(-90, -180, 90, 180);

  /** The smallest box around so many points. Around none, it contains nothing. */
  public static BoundingBox around(int points, IntToDoubleFunction lat, IntToDoubleFunction lon) {
    double south = 90;
    double west = 180;
    double north = -90;
    double east = -180;
    for (int i = 0; i < points; i++) {
      south = Math.min(south, lat.applyAsDouble(i));
      west = Math.min(west, lon.applyAsDouble(i));
      north = Math.max(north, lat.applyAsDouble(i));
      east = Math.max(east, lon.applyAsDouble(i));
    }
    return new BoundingBox(south, west, north, east);
  }

  public boolean contains(double lat, double lon) {
    return mayCross(lat, lon, lat, lon);
  }

  /** Whether the line between two points may cross the box, even with both ends outside it. */
  public boolean mayCross(double lat1, double lon1, double lat2, double lon2) {
    return Math.max(lat1, lat2) >= south
        && Math.min(lat1, lat2) <= north
        && Math.max(lon1, lon2) >= west
        && Math.min(lon1, lon2) <= east;
  }

  /** The part that also lies in another box, which must overlap this one. */
  public BoundingBox intersection(BoundingBox other) {
    return new BoundingBox(
        Math.max(south, other.south),
        Math.max(west, other.west),
        Math.min(north, other.north),
        Math.min(east, other.east));
  }

  /** In proportion to the area on the globe. */
  public double area() {
    return (east - west)
        * (StrictMath.sin(Math.toRadians(north)) - StrictMath.sin(Math.toRadians(south)));
  }
}
