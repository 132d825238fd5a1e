package io.freshspot.city.map;

import static io.freshspot.city.RoadMap.NONE;

import io.freshspot.city.Geo;
import io.freshspot.city.RoadMap;
import java.util.stream.IntStream;

/**
 * Tells whether two junctions lie within one fixed distance, exactly as {@link Geo#meters} would,
 * but nearly always from their chord on the unit sphere. One without coordinates is near nothing.
 */
public final class Proximity {
  private final RoadMap map;
  private final double meters;
  private final double[] points;
  private final double chord;
  private final double surelyNear;
  private final double surelyFar;

  public Proximity(RoadMap map, double meters) {
    this(map, meters, new double[3 * map.junctionCount()]);
    for (int j = 0; j < map.junctionCount(); j++) {
      locate(j);
    }
  }

  private Proximity(RoadMap map, double meters, double[] points) {
    this.map = map;
    this.meters = meters;
    this.points = points;
    chord = JunctionTree.chord(meters);
    double least = Math.max(0, chord - JunctionTree.ROUNDING);
    surelyNear = least * least;
    surelyFar = (chord + JunctionTree.ROUNDING) * (chord + JunctionTree.ROUNDING);
  }

  private void locate(int junction) {
    double[] point = JunctionTree.point(map.junction(junction).lat(), map.junction(junction).lon());
    System.arraycopy(point, 0, points, 3 * junction, 3);
  }

  /** The same distance on the next map. */
  public Proximity patched(MapDiff diff) {
    if (diff.keepsJunctions()) {
      return new Proximity(diff.after(), meters, points);
    }
    double[] moved = new double[3 * diff.after().junctionCount()];
    for (int old = 0; old < map.junctionCount(); old++) {
      if (diff.junction(old) != NONE) {
        System.arraycopy(points, 3 * old, moved, 3 * diff.junction(old), 3);
      }
    }
    Proximity next = new Proximity(diff.after(), meters, moved);
    IntStream.of(diff.newJunctions()).forEach(next::locate);
    return next;
  }

  /** The distance as a chord. */
  double chord() {
    return chord;
  }

  double coordinate(int junction, int axis) {
    return points[3 * junction + axis];
  }

  /** Whether a junction is near either of two ends. */
  public boolean isNear(int junction, int end, int otherEnd) {
    double one = squareChord(junction, end);
    double other = squareChord(junction, otherEnd);
    if (one > surelyFar && other > surelyFar) {
      return false;
    }
    return one < surelyNear
        || other < surelyNear
        || measure(junction, end)
        || measure(junction, otherEnd);
  }

  /** How many of the first so many junctions of a list are near either of two ends. */
  public int countNear(int[] junctions, int size, int end, int otherEnd) {
    double x = points[3 * end];
    double y = points[3 * end + 1];
    double z = points[3 * end + 2];
    // Most are so far from one end that the other needs no look.
    double reach = chord + Math.sqrt(squareChord(end, otherEnd)) + JunctionTree.ROUNDING;
    int count = 0;
    for (int i = 0; i < size; i++) {
      int at = 3 * junctions[i];
      double dx = points[at] - x;
      double dy = points[at + 1] - y;
      double dz = points[at + 2] - z;
      if (!(dx * dx + dy * dy + dz * dz > reach * reach) && isNear(junctions[i], end, otherEnd)) {
        count++;
      }
    }
    return count;
  }

  private double squareChord(int a, int b) {
    double x = points[3 * a] - points[3 * b];
    double y = points[3 * a + 1] - points[3 * b + 1];
    double z = points[3 * a + 2] - points[3 * b + 2];
    return x * x + y * y + z * z;
  }

  private boolean measure(int a, int b) {
    return Geo.meters(map.junction(a), map.junction(b)) <= meters;
  }
}
