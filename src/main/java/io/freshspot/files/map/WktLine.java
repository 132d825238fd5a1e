package io.freshspot.files.map;

import io.freshspot.city.Geo;
import io.freshspot.city.Junction;
import io.freshspot.files.source.BadRowException;
import io.freshspot.files.source.Coordinates;
import io.freshspot.files.source.Decimals;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A road's course as a LINESTRING of well-known text, which OSMnx and PostGIS write. */
final class WktLine {
  private static final Pattern LINE =
      Pattern.compile("(?i)\\s*+(?:SRID=\\d++;)?LINESTRING[ ZM]*+\\(([^()]*+)\\)\\s*+");
  private static final Pattern COMMA = Pattern.compile(",");
  private static final Pattern SPACE = Pattern.compile("\\s+");

  /** A line that ends further from the road's junctions is in other units, or of another road. */
  private static final double MOST_GAP_METERS = 50;

  private WktLine() {}

  /**
   * Latitudes and longitudes in turn from one junction to the other, whichever way the line runs.
   * Empty if the text is no line between the two.
   */
  static Optional<double[]> course(String text, Projection projection, Junction from, Junction to) {
    List<Coordinates> points = points(text, projection);
    if (points.size() < 2) {
      return Optional.empty();
    }
    double forwards = gap(points, from, to);
    double backwards = gap(points, to, from);
    if (!(Math.min(forwards, backwards) <= MOST_GAP_METERS)) {
      return Optional.empty();
    } else if (backwards < forwards) {
      Collections.reverse(points);
    }
    DoubleArrayList course = DoubleArrayList.of(from.lat(), from.lon());
    for (Coordinates point : points.subList(1, points.size() - 1)) {
      course.add(point.lat());
      course.add(point.lon());
    }
    course.add(to.lat());
    course.add(to.lon());
    return Optional.of(course.toDoubleArray());
  }

  private static double gap(List<Coordinates> points, Junction start, Junction end) {
    Coordinates first = points.get(0);
    Coordinates last = points.get(points.size() - 1);
    return Math.max(
        Geo.meters(first.lat(), first.lon(), start.lat(), start.lon()),
        Geo.meters(last.lat(), last.lon(), end.lat(), end.lon()));
  }

  private static List<Coordinates> points(String text, Projection projection) {
    Matcher line = LINE.matcher(text);
    List<Coordinates> points = new ArrayList<>();
    try {
      for (String point : line.matches() ? COMMA.split(line.group(1), -1) : new String[0]) {
        String[] xy = SPACE.split(point.strip(), -1);
        if (xy.length < 2 || !Decimals.isNumber(xy[0]) || !Decimals.isNumber(xy[1])) {
          return List.of();
        }
        points.add(projection.toDegrees(Decimals.parse(xy[0]), Decimals.parse(xy[1])));
      }
    } catch (BadRowException e) {
      return List.of();
    }
    return points;
  }
}
