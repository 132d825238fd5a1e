package io.freshspot.client;

import io.freshspot.city.Geo;
import io.freshspot.city.RoadMap;
import io.freshspot.internal.BoundingBox;
import io.freshspot.wire.avro.Region;

/** The box that a region covers, in degrees. */
public record Bounds(double south, double west, double north, double east) {
  public static final Bounds WORLD = new Bounds(-90, -180, 90, 180);

  public static Bounds of(Region region) {
    return new Bounds(region.getSouth(), region.getWest(), region.getNorth(), region.getEast());
  }

  /** Every point from which a user could be snapped to the map. */
  public static Bounds around(RoadMap map) {
    BoundingBox junctions =
        BoundingBox.around(
            map.junctionCount(), j -> map.junction(j).lat(), j -> map.junction(j).lon());
    // A metre more, so that rounding never shuts out a user at the very limit.
    double latPad = Math.toDegrees((Geo.SNAP_METERS + 1) / Geo.EARTH_RADIUS_METERS);
    double south = Math.max(-90, junctions.south() - latPad);
    double north = Math.min(90, junctions.north() + latPad);
    double lonPad = latPad / Math.cos(Math.toRadians(Math.max(-south, north)));
    double west = junctions.west() - lonPad;
    double east = junctions.east() + lonPad;
    // A box cannot wrap, so one that reaches the antimeridian or a pole takes every longitude.
    boolean wraps = west < -180 || east > 180;
    return new Bounds(south, wraps ? -180 : west, north, wraps ? 180 : east);
  }

  public boolean contains(double lat, double lon) {
    return new BoundingBox(south, west, north, east).contains(lat, lon);
  }

  /** Gives a region these bounds. */
  public Region.Builder applyTo(Region.Builder region) {
    return region.setSouth(south).setWest(west).setNorth(north).setEast(east);
  }
}
