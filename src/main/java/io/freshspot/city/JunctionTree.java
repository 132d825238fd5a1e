package io.freshspot.city;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * A k-d tree over junctions as points on the unit sphere, where the poles and the antimeridian are
 * no special case. The middle of each range of the arrays is the root of that range.
 */
final class JunctionTree {
  /** Chords that differ by less than this (6 µm) are told apart by great-circle distance. */
  static final double ROUNDING = 1e-12;

  private final Junction[] junctions;
  private final int[] order;
  private final byte[] axes;
  private final double[] points;

  JunctionTree(Junction[] junctions) {
    this.junctions = junctions;
    order = IntStream.range(0, junctions.length).filter(j -> junctions[j].placed()).toArray();
    double[][] coordinates = new double[3][junctions.length];
    for (int j : order) {
      double[] point = point(junctions[j].lat(), junctions[j].lon());
      for (int axis = 0; axis < 3; axis++) {
        coordinates[axis][j] = point[axis];
      }
    }
    axes = new byte[order.length];
    split(coordinates, 0, order.length);
    points = new double[3 * order.length];
    for (int i = 0; i < points.length; i++) {
      points[i] = coordinates[i % 3][order[i / 3]];
    }
  }

  private void split(double[][] coordinates, int start, int end) {
    if (end - start < 2) {
      return;
    }
    int axis = widestAxis(coordinates, start, end);
    double[] along = coordinates[axis];
    IntArrays.quickSort(order, start, end, (a, b) -> Double.compare(along[a], along[b]));
    int middle = (start + end) >>> 1;
    axes[middle] = (byte) axis;
    split(coordinates, start, middle);
    split(coordinates, middle + 1, end);
  }

  private int widestAxis(double[][] coordinates, int start, int end) {
    int widest = 0;
    double width = 0;
    for (int axis = 0; axis < 3; axis++) {
      double least = 1;
      double most = -1;
      for (int i = start; i < end; i++) {
        least = Math.min(least, coordinates[axis][order[i]]);
        most = Math.max(most, coordinates[axis][order[i]]);
      }
      if (most - least > width) {
        width = most - least;
        widest = axis;
      }
    }
    return widest;
  }

  /** The nearest junction within the distance, the smaller on a tie, or {@link RoadMap#NONE}. */
  int nearest(double lat, double lon, double meters) {
    Nearest search = new Nearest(lat, lon, meters);
    search.visit(0, order.length);
    return search.best;
  }

  /** Hands over every junction within the distance, in no particular order. */
  void within(double lat, double lon, double meters, IntConsumer found) {
    new Search(lat, lon, meters) {
      @Override
      void offer(int junction, double chord) {
        found.accept(junction);
      }
    }.visit(0, order.length);
  }

  /** The chord of the unit sphere for a great-circle distance. */
  static double chord(double meters) {
    return 2 * Math.sin(Math.min(Math.PI, meters / Geo.EARTH_RADIUS_METERS) / 2);
  }

  static double[] point(double lat, double lon) {
    double phi = Math.toRadians(lat);
    double lambda = Math.toRadians(lon);
    double ring = Math.cos(phi);
    return new double[] {ring * Math.cos(lambda), ring * Math.sin(lambda), Math.sin(phi)};
  }

  private abstract class Search {
    private final double lat;
    private final double lon;
    private final double meters;
    private final double limit;
    private final double[] target;

    /** The longest chord still of interest. */
    double reach;

    Search(double lat, double lon, double meters) {
      this.lat = lat;
      this.lon = lon;
      this.meters = meters;
      target = point(lat, lon);
      limit = chord(meters);
      reach = limit;
    }

    abstract void offer(int junction, double chord);

    final double metersTo(int junction) {
      return Geo.meters(lat, lon, junctions[junction].lat(), junctions[junction].lon());
    }

    final void visit(int start, int end) {
      if (start >= end) {
        return;
      }
      int middle = (start + end) >>> 1;
      double beyond = target[axes[middle]] - points[3 * middle + axes[middle]];
      visit(beyond < 0 ? start : middle + 1, beyond < 0 ? middle : end);
      if (Math.abs(beyond) > reach + ROUNDING) {
        return;
      }
      double x = target[0] - points[3 * middle];
      double y = target[1] - points[3 * middle + 1];
      double z = target[2] - points[3 * middle + 2];
      double chord = Math.sqrt(x * x + y * y + z * z);
      if (chord <= reach + ROUNDING
          && (chord < limit - ROUNDING || metersTo(order[middle]) <= meters)) {
        offer(order[middle], chord);
      }
      visit(beyond < 0 ? middle + 1 : start, beyond < 0 ? end : middle);
    }
  }

  private final class Nearest extends Search {
    int best = RoadMap.NONE;

    Nearest(double lat, double lon, double meters) {
      super(lat, lon, meters);
    }

    @Override
    void offer(int junction, double chord) {
      if (best == RoadMap.NONE || chord < reach - ROUNDING || winsTie(junction)) {
        best = junction;
        reach = chord;
      }
    }

    private boolean winsTie(int junction) {
      int comparison = Double.compare(metersTo(junction), metersTo(best));
      return comparison < 0 || (comparison == 0 && junction < best);
    }
  }
}
