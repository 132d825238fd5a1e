package io.freshspot.files.map;

import io.freshspot.city.Geo;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds the stretches near a point, by a grid over their straight segments. It grows as it is used.
 */
final class StretchIndex {
  private static final double METERS_PER_DEGREE = Math.toRadians(Geo.EARTH_RADIUS_METERS);
  private static final double CELL_DEGREES = 0.0005;

  /** A longer segment is a fault of the map or crosses open country, and is left alone. */
  private static final double MOST_SEGMENT_DEGREES = 0.05;

  /** The grid's cells get too narrow to search near the poles. */
  private static final double MOST_LATITUDE = 85;

  private static final double SAMPLE_METERS = 4;

  /** A point of a stretch, with the stretch's direction there as a unit vector. */
  record Sample(int segment, double lat, double lon, double east, double north, double meters) {}

  /**
   * The point of one segment that is nearest to a sample.
   *
   * @param share how far along the segment it lies, from 0 to 1
   * @param alignment the cosine of the angle between the two directions
   */
  record Hit(Stretch stretch, int segment, double share, double meters, double alignment) {
    /** Whether the sample runs alongside, in either direction, and not off the stretch's ends. */
    boolean isAlongside() {
      boolean offTheEnd =
          (segment == 0 && share == 0) || (segment == stretch.size() - 2 && share == 1);
      return Math.abs(alignment) > 0.85 && !offTheEnd;
    }

    double lat() {
      return stretch.lat(segment) + share * (stretch.lat(segment + 1) - stretch.lat(segment));
    }

    double lon() {
      return stretch.lon(segment) + share * (stretch.lon(segment + 1) - stretch.lon(segment));
    }
  }

  private record Segment(Stretch stretch, int index) {}

  private final Long2ObjectMap<List<Segment>> cells = new Long2ObjectOpenHashMap<>();

  void add(Stretch stretch) {
    for (int i = 0; i + 1 < stretch.size(); i++) {
      double north = stretch.lat(i + 1) - stretch.lat(i);
      double east = stretch.lon(i + 1) - stretch.lon(i);
      double span = Math.max(Math.abs(north), Math.abs(east));
      Segment segment = new Segment(stretch, i);
      int parts = span > MOST_SEGMENT_DEGREES ? 0 : (int) Math.ceil(span / CELL_DEGREES);
      for (int part = 0; part < parts; part++) {
        double lat = stretch.lat(i) + north * (part + 0.5) / parts;
        double lon = stretch.lon(i) + east * (part + 0.5) / parts;
        for (long cell :
            cellsAround(lat, lon, Math.abs(north) / parts / 2, Math.abs(east) / parts / 2)) {
          List<Segment> list = cells.computeIfAbsent(cell, unused -> new ArrayList<>(4));
          if (list.isEmpty() || !list.get(list.size() - 1).equals(segment)) {
            list.add(segment);
          }
        }
      }
    }
  }

  private static long[] cellsAround(double lat, double lon, double north, double east) {
    long south = (long) Math.floor((lat - north) / CELL_DEGREES);
    long west = (long) Math.floor((lon - east) / CELL_DEGREES);
    int rows = (int) ((long) Math.floor((lat + north) / CELL_DEGREES) - south + 1);
    int columns = (int) ((long) Math.floor((lon + east) / CELL_DEGREES) - west + 1);
    long[] keys = new long[rows * columns];
    for (int i = 0; i < keys.length; i++) {
      keys[i] = ((south + i / columns) << 32) + west + i % columns;
    }
    return keys;
  }

  /** The segments within so many metres. One may come more than once. */
  List<Hit> near(Sample sample, double meters) {
    double perLon = metersPerLon(sample.lat);
    List<Hit> hits = new ArrayList<>();
    for (long cell :
        cellsAround(sample.lat, sample.lon, meters / METERS_PER_DEGREE, meters / perLon)) {
      for (Segment segment : cells.getOrDefault(cell, List.of())) {
        Stretch stretch = segment.stretch;
        int i = segment.index;
        double x = (sample.lon - stretch.lon(i)) * perLon;
        double y = (sample.lat - stretch.lat(i)) * METERS_PER_DEGREE;
        double dx = (stretch.lon(i + 1) - stretch.lon(i)) * perLon;
        double dy = (stretch.lat(i + 1) - stretch.lat(i)) * METERS_PER_DEGREE;
        double square = dx * dx + dy * dy;
        double share = Math.max(0, Math.min(1, (x * dx + y * dy) / square));
        double distance = length(x - share * dx, y - share * dy);
        if (distance <= meters) {
          hits.add(
              new Hit(
                  stretch,
                  i,
                  share,
                  distance,
                  (dx * sample.east + dy * sample.north) / Math.sqrt(square)));
        }
      }
    }
    return hits;
  }

  /** Points every few metres along a stretch, each with the length that it stands for. */
  static List<Sample> samples(Stretch stretch) {
    List<Sample> samples = new ArrayList<>();
    for (int i = 0; i + 1 < stretch.size(); i++) {
      double north = stretch.lat(i + 1) - stretch.lat(i);
      double east = stretch.lon(i + 1) - stretch.lon(i);
      double dx = east * metersPerLon(stretch.lat(i));
      double dy = north * METERS_PER_DEGREE;
      double meters = length(dx, dy);
      int parts = (int) Math.min(100, Math.ceil(meters / SAMPLE_METERS));
      for (int part = 0; part < parts; part++) {
        double share = (part + 0.5) / parts;
        samples.add(
            new Sample(
                i,
                stretch.lat(i) + share * north,
                stretch.lon(i) + share * east,
                dx / meters,
                dy / meters,
                meters / parts));
      }
    }
    return samples;
  }

  private static double length(double x, double y) {
    return Math.sqrt(x * x + y * y);
  }

  private static double metersPerLon(double lat) {
    return METERS_PER_DEGREE
        * StrictMath.cos(Math.toRadians(Math.min(MOST_LATITUDE, Math.abs(lat))));
  }
}
