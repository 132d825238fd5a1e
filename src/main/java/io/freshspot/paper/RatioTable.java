package io.freshspot.paper;

import static java.util.stream.Collectors.joining;

import java.util.Locale;
import java.util.Map;

/** The experiment's rows as aligned text, with ρ₁ on the left and ρ₂ on the right. */
public final class RatioTable {
  private static final String LINE = "%4s | %s | %s";
  private static final int NUMBER_WIDTH = 6;

  private RatioTable() {}

  /** The two lines above a table of rows like this one. */
  public static String heading(Experiment.Row row, int hops) {
    String standing = labels(row.standing());
    String title = ("%-" + standing.length() + "s").formatted("rho1: hops 0");
    return LINE.formatted("", title, "rho2: hops " + hops)
        + System.lineSeparator()
        + LINE.formatted("k", standing, labels(row.walking()));
  }

  public static String line(Experiment.Row row) {
    return LINE.formatted(row.k(), numbers(row.standing()), numbers(row.walking()));
  }

  private static String labels(Map<Measure, Double> ratios) {
    return ratios.keySet().stream().map(m -> cell(m, m.label())).collect(joining("  "));
  }

  private static String numbers(Map<Measure, Double> ratios) {
    return ratios.entrySet().stream()
        .map(ratio -> cell(ratio.getKey(), String.format(Locale.ROOT, "%.4f", ratio.getValue())))
        .collect(joining("  "));
  }

  private static String cell(Measure measure, String text) {
    return ("%" + Math.max(NUMBER_WIDTH, measure.label().length()) + "s").formatted(text);
  }
}
