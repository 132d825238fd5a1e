package io.freshspot.city;

/** Distances on the Earth, taken as a sphere. Coordinates are in degrees. */
public final class Geo {
  /** The Earth's mean radius. */
  public static final double EARTH_RADIUS_METERS = 6_371_008.8;

  /** How far from the nearest junction a user may stand and still be on the map. */
  public static final double SNAP_METERS = 250;

  private Geo() {}

  /** The great-circle distance between two junctions, or NaN if one has no coordinates. */
  public static double meters(Junction a, Junction b) {
    return meters(a.lat(), a.lon(), b.lat(), b.lon());
  }

  /** The great-circle distance, the same to the last bit on every machine. */
  public static double meters(double lat1, double lon1, double lat2, double lon2) {
    double phi1 = Math.toRadians(lat1);
    double phi2 = Math.toRadians(lat2);
    double north = StrictMath.sin((phi2 - phi1) / 2);
    double east = StrictMath.sin((Math.toRadians(lon2) - Math.toRadians(lon1)) / 2);
    double haversine = north * north + StrictMath.cos(phi1) * StrictMath.cos(phi2) * (east * east);
    return 2 * EARTH_RADIUS_METERS * StrictMath.asin(Math.sqrt(Math.min(1, haversine)));
  }
}
