package io.freshspot.cli.output;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.freshspot.cli.output.TextTable.Column;
import io.freshspot.stream.Backtest;
import java.util.List;

/** Prints a backtest's scores, one policy a line. */
public final class ScorePrinter {
  private ScorePrinter() {}

  public static void print(ResultOutput output, List<Backtest.Score> scores) {
    if (!output.wantsTable()) {
      scores.forEach(score -> output.printJson(json(score)));
      return;
    }
    double most = scores.stream().mapToDouble(Backtest.Score::freshGain).max().orElse(0);
    List<List<String>> rows =
        scores.stream()
            .map(
                score ->
                    List.of(
                        score.policy(),
                        CellText.amount(score.freshGain(), most),
                        String.valueOf(score.roadsTold()),
                        String.valueOf(score.asks()),
                        String.valueOf(score.done()),
                        String.valueOf(score.mostAsksOfOne())))
            .toList();
    TextTable table =
        new TextTable(
            output.width(),
            Column.text("POLICY", output.width() / 4),
            Column.number("FRESH GAIN", 0),
            Column.number("ROADS TOLD", 0),
            Column.number("ASKS", 0),
            Column.number("DONE", 0),
            Column.number("MOST ASKS OF ONE", 0));
    output.print(table.fittedTo(rows).lines(rows));
  }

  private static String json(Backtest.Score score) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("policy", score.policy())
        .put("freshGain", score.freshGain())
        .put("roadsTold", score.roadsTold())
        .put("asks", score.asks())
        .put("done", score.done())
        .put("mostAsksOfOne", score.mostAsksOfOne())
        .put("answers", "simulated")
        .toString();
  }
}
