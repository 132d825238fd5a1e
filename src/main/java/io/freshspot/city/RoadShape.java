package io.freshspot.city;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;

/** The points of a road between its two ends, in order. Immutable. */
public final class RoadShape implements Comparable<RoadShape> {
  /** The shape of a road that runs straight from end to end. */
  public static final RoadShape STRAIGHT = new RoadShape(new double[0]);

  private static final double METERS_PER_DEGREE = Math.toRadians(Geo.EARTH_RADIUS_METERS);

  /** The point that lies furthest from the straight line between two others. */
  private record Bend(int before, int point, int after, double meters) {}

  private final double[] latLon;

  private RoadShape(double[] latLon) {
    this.latLon = latLon;
  }

  /** Takes each point's latitude and then its longitude. */
  public static RoadShape of(double... latLon) {
    if (latLon.length % 2 != 0) {
      throw new IllegalArgumentException("a shape needs a longitude for every latitude");
    }
    return latLon.length == 0 ? STRAIGHT : new RoadShape(latLon.clone());
  }

  /** How many points there are. */
  public int size() {
    return latLon.length / 2;
  }

  public double lat(int point) {
    return latLon[2 * point];
  }

  public double lon(int point) {
    return latLon[2 * point + 1];
  }

  /** The same points, from the other end. */
  public RoadShape reversed() {
    if (size() < 2) {
      return this;
    }
    double[] back = new double[latLon.length];
    Arrays.setAll(back, i -> latLon[latLon.length - 2 - i + 2 * (i % 2)]);
    return new RoadShape(back);
  }

  /**
   * Fewer points for the same course, by Douglas and Peucker's rule: the point furthest from the
   * line so far is added, until all lie within the tolerance or there are {@code most}.
   */
  public RoadShape thinned(Junction from, Junction to, double toleranceMeters, int most) {
    if (size() == 0) {
      return this;
    }
    double east = METERS_PER_DEGREE * StrictMath.cos(Math.toRadians(from.lat()));
    double[] x = new double[size() + 2];
    double[] y = new double[x.length];
    for (int i = 1; i < x.length; i++) {
      x[i] = east * ((i > size() ? to.lon() : lon(i - 1)) - from.lon());
      y[i] = METERS_PER_DEGREE * ((i > size() ? to.lat() : lat(i - 1)) - from.lat());
    }
    PriorityQueue<Bend> bends =
        new PriorityQueue<>(
            Comparator.comparingDouble(Bend::meters).reversed().thenComparingInt(Bend::point));
    bends.add(sharpest(x, y, 0, x.length - 1));
    int[] kept = new int[Math.min(most, size())];
    int count = 0;
    while (count < kept.length && bends.element().meters > toleranceMeters) {
      Bend bend = bends.remove();
      kept[count++] = bend.point - 1;
      bends.add(sharpest(x, y, bend.before, bend.point));
      bends.add(sharpest(x, y, bend.point, bend.after));
    }
    Arrays.sort(kept, 0, count);
    double[] fewer = new double[2 * count];
    Arrays.setAll(fewer, i -> latLon[2 * kept[i / 2] + i % 2]);
    return of(fewer);
  }

  private static Bend sharpest(double[] x, double[] y, int before, int after) {
    double dx = x[after] - x[before];
    double dy = y[after] - y[before];
    double square = dx * dx + dy * dy;
    int furthest = before;
    double most = 0;
    for (int i = before + 1; i < after; i++) {
      double px = x[i] - x[before];
      double py = y[i] - y[before];
      double share = square == 0 ? 0 : Math.max(0, Math.min(1, (px * dx + py * dy) / square));
      px -= share * dx;
      py -= share * dy;
      if (px * px + py * py > most) {
        most = px * px + py * py;
        furthest = i;
      }
    }
    return new Bend(before, furthest, after, Math.sqrt(most));
  }

  @Override
  public int compareTo(RoadShape other) {
    return Arrays.compare(latLon, other.latLon);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof RoadShape shape && Arrays.equals(latLon, shape.latLon);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(latLon);
  }

  @Override
  public String toString() {
    return Arrays.toString(latLon);
  }
}
