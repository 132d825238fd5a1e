package io.freshspot.stream;

/** A box of coordinates, edges included. */
record Bounds(double south, double west, double north, double east) {
  boolean contains(double lat, double lon) {
    return lat >= south && lat <= north && lon >= west && lon <= east;
  }

  /** In proportion to the area on the globe. */
  double area() {
    return (east - west)
        * (StrictMath.sin(Math.toRadians(north)) - StrictMath.sin(Math.toRadians(south)));
  }

  static void write(Pack out, Bounds bounds) {
    out.real(bounds.south).real(bounds.west).real(bounds.north).real(bounds.east);
  }

  static Bounds read(Unpack in) {
    return new Bounds(in.real(), in.real(), in.real(), in.real());
  }
}
