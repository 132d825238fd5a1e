package io.freshspot.paper;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** The experiment's ratios against k, as an SVG picture of two panels on one scale. */
public final class RatioPlot {
  private static final int PANEL_WIDTH = 500;
  private static final int HEIGHT = 440;
  private static final int LEFT = 70;
  private static final int RIGHT = 480;
  private static final int TOP = 45;
  private static final int BOTTOM = 325;
  private static final int LEGEND_COLUMNS = 3;

  /** Curves often coincide, so each has its own dashes as well as a colour-blind-safe colour. */
  private record Pen(String colour, double width, String dashes) {}

  private final List<Experiment.Row> rows;
  private final StringBuilder svg = new StringBuilder();
  private final int mostK;
  private final double gridStep;
  private final int lowestLine;
  private final int highestLine;

  private RatioPlot(List<Experiment.Row> rows) {
    this.rows = rows;
    mostK = rows.get(rows.size() - 1).k();
    DoubleSummaryStatistics ratios =
        rows.stream()
            .flatMap(row -> Stream.of(row.standing(), row.walking()))
            .flatMap(panel -> panel.values().stream())
            .mapToDouble(Double::doubleValue)
            .summaryStatistics();
    gridStep = roundStep(Math.ceil(10 * Math.max(1, ratios.getMax()))) / 10.0;
    highestLine = (int) Math.ceil(Math.max(1, ratios.getMax()) / gridStep);
    lowestLine = Math.min(highestLine - 1, (int) (ratios.getMin() / gridStep));
  }

  /** Draws one or more rows, given by rising k. */
  public static String draw(List<Experiment.Row> rows, int hops) {
    RatioPlot plot = new RatioPlot(rows);
    plot.write(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%1$d' height='%2$d' viewBox='0 0 %1$d %2$d'"
            + " font-family='sans-serif' font-size='13' fill='#222'>",
        2 * PANEL_WIDTH, HEIGHT);
    plot.write("<title>Welfare ratios against the number of hotspots</title>");
    plot.write("<rect width='100%%' height='100%%' fill='white'/>");
    plot.panel(0, "Standing hotspots (hops 0)", "ρ₁ = welfare / UB₁", Experiment.Row::standing);
    String title = "Walking hotspots (hops " + hops + ")";
    plot.panel(PANEL_WIDTH, title, "ρ₂ = welfare / UB₂", Experiment.Row::walking);
    plot.write(
        "<text x='%d' y='%d' text-anchor='middle' font-size='12' fill='#555'>UB₁ and UB₂ are the"
            + " paper's estimates, not proven bounds. The certified curve is the share of the best"
            + " possible gain that best is proven to reach.</text>",
        PANEL_WIDTH, HEIGHT - 10);
    plot.write("</svg>");
    return plot.svg.toString();
  }

  /** The smallest of 1, 2, 5, 10, 20, … that covers a range in at most twelve steps. */
  public static int roundStep(double range) {
    for (int decade = 1; decade < 1_000_000_000; decade *= 10) {
      for (int step : new int[] {decade, 2 * decade, 5 * decade}) {
        if (range <= 12.0 * step) {
          return step;
        }
      }
    }
    return Integer.MAX_VALUE;
  }

  private void panel(
      int offset, String title, String axis, Function<Experiment.Row, Map<Measure, Double>> half) {
    write("<g transform='translate(%d)'>", offset);
    write(
        "<text x='%d' y='26' text-anchor='middle' font-size='15' font-weight='bold'>%s</text>",
        (LEFT + RIGHT) / 2, title);
    axes(axis);
    int place = 0;
    for (Measure measure : half.apply(rows.get(0)).keySet()) {
      Pen pen = pen(measure);
      write("<g stroke='%s' stroke-width='%.1f' fill='none'>", pen.colour(), pen.width());
      StringBuilder points = new StringBuilder();
      for (Experiment.Row row : rows) {
        double y = y(half.apply(row).getOrDefault(measure, 0.0));
        points.append(String.format(Locale.ROOT, "%.1f,%.1f ", x(row.k()), y));
        write("<circle cx='%.1f' cy='%.1f' r='1.6'/>", x(row.k()), y);
      }
      write("<polyline stroke-dasharray='%s' points='%s'/>", pen.dashes(), points);
      int x = LEFT + place % LEGEND_COLUMNS * (RIGHT - LEFT) / LEGEND_COLUMNS;
      int y = BOTTOM + 60 + place++ / LEGEND_COLUMNS * 19;
      write("<path stroke-dasharray='%s' d='M%d %dh30'/></g>", pen.dashes(), x, y);
      write("<text x='%d' y='%d'>%s</text>", x + 36, y + 4, measure.label());
    }
    write("</g>");
  }

  private void axes(String label) {
    for (int line = lowestLine; line <= highestLine; line++) {
      double y = y(line * gridStep);
      write("<path stroke='#e3e3e3' d='M%d %.1fH%d'/>", LEFT, y, RIGHT);
      write(
          "<text x='%d' y='%.1f' text-anchor='end'>%.1f</text>", LEFT - 8, y + 4, line * gridStep);
    }
    for (int k = 0; k <= mostK; k += roundStep(mostK)) {
      write("<path stroke='#222' d='M%.1f %dv5'/>", x(k), BOTTOM);
      write("<text x='%.1f' y='%d' text-anchor='middle'>%d</text>", x(k), BOTTOM + 19, k);
    }
    write("<path stroke='#222' fill='none' d='M%d %dV%dH%d'/>", LEFT, TOP, BOTTOM, RIGHT);
    write(
        "<text x='%d' y='%d' text-anchor='middle'>k (number of hotspots)</text>",
        (LEFT + RIGHT) / 2, BOTTOM + 38);
    write(
        "<text transform='translate(24 %d) rotate(-90)' text-anchor='middle'>%s</text>",
        (TOP + BOTTOM) / 2, label);
  }

  private static Pen pen(Measure measure) {
    return switch (measure) {
      case GUS, GPS -> new Pen("#e69f00", 3.5, "none");
      case SET_COVER -> new Pen("#cc79a7", 2, "8 3 2 3");
      case ADJUSTED_GPS -> new Pen("#d55e00", 2, "8 3 2 3");
      case NO_BROADCAST -> new Pen("#222222", 1.5, "none");
      case GUARANTEE -> new Pen("#888888", 1.5, "6 4");
      case BEST -> new Pen("#0072b2", 1.8, "none");
      case CERTIFIED -> new Pen("#009e73", 2, "2 3");
    };
  }

  private double x(int k) {
    return LEFT + (RIGHT - LEFT) * (double) k / mostK;
  }

  private double y(double ratio) {
    return BOTTOM - (BOTTOM - TOP) * (ratio / gridStep - lowestLine) / (highestLine - lowestLine);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not among the dependencies.
  private void write(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
