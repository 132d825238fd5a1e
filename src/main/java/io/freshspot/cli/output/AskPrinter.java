package io.freshspot.cli.output;

import io.freshspot.cli.output.TextTable.Column;
import io.freshspot.internal.WalkText;
import io.freshspot.wire.avro.Ask;
import io.freshspot.wire.avro.AskState;
import io.freshspot.wire.avro.AskWaypoint;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/** Prints each change of an ask's state on one line. */
public final class AskPrinter {
  private AskPrinter() {}

  public static Consumer<Ask> oneLineEach(ResultOutput output) {
    TextTable table =
        new TextTable(
            output.width(),
            Column.text("TIME (UTC)", CellText.TIME_WIDTH),
            Column.text("REGION", output.width() / 8),
            Column.text("USER", output.width() / 6),
            Column.text("STATE", "WITHDRAWN".length()),
            Column.rest("WALK"));
    return RecordPrinter.rows(
        output,
        table.header(),
        ask ->
            table.row(
                List.of(
                    CellText.time(ask.getTime()),
                    ask.getRegion(),
                    ask.getUser(),
                    ask.getState().name(),
                    walk(ask))));
  }

  private static String walk(Ask ask) {
    String length =
        WalkText.of(ask.getMeters(), ask.getPath().stream().map(AskWaypoint::getStreet));
    return ask.getState() == AskState.ASKED
        ? length
            + " within "
            + CellText.span(Duration.between(ask.getTime(), ask.getDeadline()).toSeconds())
        : length;
  }
}
