package io.freshspot.city.map;

import static io.freshspot.city.RoadMap.NONE;

import io.freshspot.city.RoadMap;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A map's roads in an order that keeps neighbours together, under a tree of balls that each hold
 * both ends of a range of them. A road with no coordinates at either end is left out.
 */
public final class RoadTree {
  private static final int LEAF_ROADS = 12;

  private record Ball(
      int start,
      int end,
      double x,
      double y,
      double z,
      double radius,
      @Nullable Ball low,
      @Nullable Ball high) {}

  private Proximity proximity;

  /** By place, with {@link RoadMap#NONE} for a road that has gone. */
  private final int[] roads;

  /** By place. An end without coordinates is replaced by the other. */
  private final int[] from;

  private final int[] to;
  private final Ball root;

  /** By place: how much higher the sum is than at the place before. */
  private final int[] rises;

  public RoadTree(RoadMap map, Proximity proximity, IntStream some) {
    this.proximity = proximity;
    roads =
        some.filter(road -> map.junction(placed(map, map.from(road), map.to(road))).placed())
            .toArray();
    from = IntStream.of(roads).map(road -> placed(map, map.from(road), map.to(road))).toArray();
    to = IntStream.of(roads).map(road -> placed(map, map.to(road), map.from(road))).toArray();
    root = split(0, roads.length);
    rises = new int[roads.length + 1];
  }

  /** Follows the roads that stay to the next map. The balls still hold them. */
  public void renumber(MapDiff diff, Proximity next) {
    proximity = next;
    for (int place = 0; place < roads.length && !diff.keepsRoads(); place++) {
      roads[place] = diff.road(roads[place]);
      from[place] = diff.junction(from[place]);
      to[place] = diff.junction(to[place]);
    }
  }

  private static int placed(RoadMap map, int end, int otherwise) {
    return map.junction(end).placed() ? end : otherwise;
  }

  /** Halves the box around the roads along its longest side. */
  private Ball split(int start, int end) {
    double[] centre = new double[3];
    double squareRadius = 0;
    double widest = -1;
    int axis = 0;
    for (int each = 0; each < 3; each++) {
      double least = 1;
      double most = -1;
      for (int place = start; place < end; place++) {
        double a = proximity.coordinate(from[place], each);
        double b = proximity.coordinate(to[place], each);
        least = Math.min(least, Math.min(a, b));
        most = Math.max(most, Math.max(a, b));
      }
      centre[each] = (least + most) / 2;
      axis = most - least > widest ? each : axis;
      widest = Math.max(widest, most - least);
    }
    for (int place = start; place < end; place++) {
      squareRadius =
          Math.max(squareRadius, squareChord(from[place], centre[0], centre[1], centre[2]));
      squareRadius =
          Math.max(squareRadius, squareChord(to[place], centre[0], centre[1], centre[2]));
    }
    double radius = Math.sqrt(squareRadius) + JunctionTree.ROUNDING;
    if (end - start <= LEAF_ROADS) {
      return new Ball(start, end, centre[0], centre[1], centre[2], radius, null, null);
    }
    int middle = partition(start, end, axis, centre[axis]);
    return new Ball(
        start,
        end,
        centre[0],
        centre[1],
        centre[2],
        radius,
        split(start, middle),
        split(middle, end));
  }

  /** Puts the roads whose middles lie below a coordinate first, and gives where the rest begin. */
  private int partition(int start, int end, int axis, double coordinate) {
    int middle = start;
    for (int place = start; place < end; place++) {
      if (proximity.coordinate(from[place], axis) + proximity.coordinate(to[place], axis)
          < 2 * coordinate) {
        IntArrays.swap(roads, place, middle);
        IntArrays.swap(from, place, middle);
        IntArrays.swap(to, place, middle++);
      }
    }
    return middle == start || middle == end ? (start + end) >>> 1 : middle;
  }

  private double squareChord(int junction, double x, double y, double z) {
    double dx = proximity.coordinate(junction, 0) - x;
    double dy = proximity.coordinate(junction, 1) - y;
    double dz = proximity.coordinate(junction, 2) - z;
    return dx * dx + dy * dy + dz * dz;
  }

  /** Adds what {@link #addAround} has gathered to the roads' counts, and starts again from 0. */
  public void drainInto(int[] byRoad) {
    int sum = 0;
    for (int place = 0; place < roads.length; place++) {
      sum += rises[place];
      if (sum != 0 && roads[place] != NONE) {
        byRoad[roads[place]] += sum;
      }
    }
    Arrays.fill(rises, 0);
  }

  /** Adds an amount to each road that is near a junction, and returns the work done. */
  public int addAround(int junction, int amount) {
    return Double.isNaN(proximity.coordinate(junction, 0)) ? 1 : add(root, junction, amount);
  }

  private int add(Ball ball, int junction, int amount) {
    double square = squareChord(junction, ball.x, ball.y, ball.z);
    double outside = proximity.chord() + ball.radius;
    double inside = proximity.chord() - ball.radius;
    if (square > outside * outside) {
      return 1;
    }
    if (inside > 0 && square < inside * inside) {
      rises[ball.start] += amount;
      rises[ball.end] -= amount;
      return 1;
    }
    if (ball.low != null && ball.high != null) {
      return 1 + add(ball.low, junction, amount) + add(ball.high, junction, amount);
    }
    for (int place = ball.start; place < ball.end; place++) {
      if (roads[place] != NONE && proximity.isNear(junction, from[place], to[place])) {
        rises[place] += amount;
        rises[place + 1] -= amount;
      }
    }
    return ball.end - ball.start;
  }
}
