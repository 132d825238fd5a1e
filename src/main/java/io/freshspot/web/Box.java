package io.freshspot.web;

import io.freshspot.city.Junction;
import io.freshspot.city.RoadMap;
import io.javalin.http.BadRequestResponse;
import java.util.Arrays;

/** A rectangle in degrees, edges included. */
record Box(double west, double south, double east, double north) {
  static final Box WORLD = new Box(-180, -90, 180, 90);

  /** Reads {@code west,south,east,north}. A zoomed-out map may reach past the world's edges. */
  static Box parse(String text) {
    double[] edges;
    try {
      edges = Arrays.stream(text.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
    } catch (NumberFormatException e) {
      edges = new double[0];
    }
    if (edges.length != 4
        || !Arrays.stream(edges).allMatch(Double::isFinite)
        || edges[0] > edges[2]
        || edges[1] > edges[3]) {
      throw new BadRequestResponse("bbox must be west,south,east,north in degrees");
    }
    return new Box(edges[0], edges[1], edges[2], edges[3]);
  }

  /** The smallest box around a map that has a junction. */
  static Box around(RoadMap map) {
    double west = 180;
    double south = 90;
    double east = -180;
    double north = -90;
    for (int j = 0; j < map.junctionCount(); j++) {
      Junction at = map.junction(j);
      west = Math.min(west, at.lon());
      south = Math.min(south, at.lat());
      east = Math.max(east, at.lon());
      north = Math.max(north, at.lat());
    }
    return new Box(west, south, east, north);
  }

  boolean contains(Junction junction) {
    return meets(junction, junction);
  }

  /** Whether the road between two junctions may cross the box, even with both ends outside it. */
  boolean meets(Junction a, Junction b) {
    return Math.max(a.lon(), b.lon()) >= west
        && Math.min(a.lon(), b.lon()) <= east
        && Math.max(a.lat(), b.lat()) >= south
        && Math.min(a.lat(), b.lat()) <= north;
  }

  /** The part that lies in another box, which must overlap this one. */
  Box within(Box other) {
    return new Box(
        Math.max(west, other.west),
        Math.max(south, other.south),
        Math.min(east, other.east),
        Math.min(north, other.north));
  }

  /** As {@link #parse} reads it. */
  @Override
  public String toString() {
    return west + "," + south + "," + east + "," + north;
  }
}
