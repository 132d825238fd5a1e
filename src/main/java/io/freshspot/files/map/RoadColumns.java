package io.freshspot.files.map;

import io.freshspot.city.Junction;
import io.freshspot.city.RoadDetails;
import io.freshspot.city.RoadShape;
import io.freshspot.files.source.BadRowException;
import io.freshspot.files.source.Coordinates;
import io.freshspot.files.source.MessageText;
import io.freshspot.files.source.ReportBuilder;
import io.freshspot.files.table.ColumnRole;
import io.freshspot.files.table.ColumnRoles;
import io.freshspot.files.table.Row;
import io.freshspot.files.table.WeightColumn;
import io.freshspot.internal.InputLimits;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The columns of a roads table for length, name and shape. A road is whole without them, so a value
 * that cannot be used is noted, and its row is kept.
 */
final class RoadColumns {
  /** A plain {@code length} may be in any unit. */
  static final List<String> METERS = List.of("meters", "metres", "lengthm", "lengthmeters");

  private final ReportBuilder reporting;
  private final int meters;
  private final int name;
  private final int shape;
  private final WeightColumn lengths;
  private final Set<String> noted = new HashSet<>();

  RoadColumns(ColumnRoles columns) {
    reporting = columns.table().reporting();
    meters = find(columns, METERS);
    name = find(columns, List.of("name", "street", "streetname"));
    shape = find(columns, List.of("shape", "geometry", "geom", "wkt"));
    lengths = new WeightColumn(columns.table(), meters);
  }

  private int find(ColumnRoles columns, List<String> names) {
    for (String wanted : names) {
      List<Integer> found = columns.free(c -> ColumnRole.plain(columns.name(c)).equals(wanted));
      if (!found.isEmpty()) {
        reporting.column(names.get(0), columns.name(found.get(0)));
        return found.get(0);
      }
    }
    return ColumnRoles.NONE;
  }

  int metersColumn() {
    return meters;
  }

  RoadDetails read(Row row, Junction from, Junction to) {
    if (row.cell(meters).isEmpty() && row.cell(name).isEmpty() && row.cell(shape).isEmpty()) {
      return RoadDetails.NONE;
    }
    Optional<double[]> course =
        WktLine.course(row.cell(shape), (x, y) -> new Coordinates(y, x), from, to);
    if (course.isEmpty() && !row.cell(shape).isEmpty()) {
      note("a road whose shape is no LINESTRING between its nodes is drawn straight", row, shape);
    }
    double length = stated(row);
    if (Double.isNaN(length) && course.isPresent()) {
      length = Stretch.measure(course.get()) / 1000.0;
    }
    return new RoadDetails(
        length,
        WayTags.name(row.cell(name)),
        course.map(points -> Stretch.shape(from, to, points)).orElse(RoadShape.STRAIGHT));
  }

  private double stated(Row row) {
    if (row.cell(meters).isEmpty()) {
      return Double.NaN;
    }
    double length;
    try {
      length = lengths.read(row);
    } catch (BadRowException e) {
      length = Double.NaN;
    }
    if (length <= InputLimits.MAX_ROAD_METERS) {
      return length;
    }
    note("a length that is no number of metres from 0 is left out", row, meters);
    return Double.NaN;
  }

  private void note(String what, Row row, int column) {
    if (noted.add(what)) {
      reporting.note(
          what + ", such as " + MessageText.quote(row.cell(column)) + " on line " + row.line());
    }
  }
}
