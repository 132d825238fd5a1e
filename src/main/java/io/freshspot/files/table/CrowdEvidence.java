package io.freshspot.files.table;

import io.freshspot.files.source.BadRowException;
import io.freshspot.files.source.Coordinates;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** What the times and positions of check-ins say about whether they are of several people. */
final class CrowdEvidence {
  private static final int LEAST_ROWS = 20;
  private static final double APART_DEGREES = 0.002;

  private final Table table;
  private final int timeColumn;
  private final List<Row> rows = new ArrayList<>();
  private final List<Coordinates> positions = new ArrayList<>();

  CrowdEvidence(Table table, int timeColumn, Function<Row, Coordinates> position) {
    this.table = table;
    this.timeColumn = timeColumn;
    for (Row row : table.sampleRows()) {
      try {
        positions.add(position.apply(row).known());
        rows.add(row);
      } catch (BadRowException e) {
        // It is rejected when its turn comes.
      }
    }
  }

  /** Whether most rows have the moment of an earlier one and lie elsewhere, as in a snapshot. */
  boolean isSnapshot() {
    Map<String, Coordinates> byTime = new HashMap<>();
    int elsewhere = 0;
    for (int i = 0; i < rows.size(); i++) {
      String time = rows.get(i).cell(timeColumn);
      Coordinates earlier = byTime.putIfAbsent(time, positions.get(i));
      boolean moment = time.contains(":") || (IdColumn.isDigits(time) && time.length() > 8);
      elsewhere += moment && earlier != null && apart(earlier, i) > APART_DEGREES ? 1 : 0;
    }
    return elsewhere > 0 && 2 * elsewhere >= rows.size();
  }

  /**
   * Whether a column's values come again as users do: each in one block of rows, or mixed among
   * rows that jump about. Along one track, values that come again are altitudes or speeds.
   */
  boolean recursLikeUsers(int column) {
    List<String> values = table.longSample().stream().map(row -> row.cell(column)).toList();
    int different = Set.copyOf(values).size();
    if (different < 2 || 4 * different > 3 * values.size() || rows.size() < LEAST_ROWS) {
      return isSnapshot() && different > 1;
    }
    long changes =
        IntStream.range(1, values.size())
            .filter(i -> !values.get(i).equals(values.get(i - 1)))
            .count();
    boolean track = 4 * medianStep(1) < medianStep(rows.size() / 2);
    // An altitude that only rises is in blocks too, but they are short.
    return !track || (changes == different - 1 && LEAST_ROWS * changes <= values.size());
  }

  private double medianStep(int lag) {
    double[] steps =
        IntStream.range(lag, rows.size())
            .mapToDouble(i -> apart(positions.get(i - lag), i))
            .sorted()
            .toArray();
    return steps[steps.length / 2];
  }

  private double apart(Coordinates from, int row) {
    Coordinates to = positions.get(row);
    return Math.abs(from.lat() - to.lat()) + Math.abs(from.lon() - to.lon());
  }
}
