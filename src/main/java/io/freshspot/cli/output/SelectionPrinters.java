package io.freshspot.cli.output;

import io.freshspot.city.Junction;
import io.freshspot.cli.output.TextTable.Column;
import io.freshspot.internal.WalkText;
import io.freshspot.select.Hotspot;
import io.freshspot.wire.avro.ChosenHotspot;
import io.freshspot.wire.avro.Selection;
import io.freshspot.wire.avro.Waypoint;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;

/** The two ways to print the service's selections. */
public final class SelectionPrinters {
  private static final int UNKNOWN_REGION_WIDTH = 10;

  private SelectionPrinters() {}

  /** A summary and the hotspots of each selection. */
  public static Consumer<Selection> inFull(ResultOutput output) {
    return RecordPrinter.blocks(output, selection -> block(selection, output.width()));
  }

  /**
   * One line for each selection.
   *
   * @param regions the ids that are expected, if any, which set the width of their column
   */
  public static Consumer<Selection> oneLineEach(ResultOutput output, Collection<String> regions) {
    int regionWidth =
        regions.stream().mapToInt(TerminalText::width).max().orElse(UNKNOWN_REGION_WIDTH);
    TextTable table =
        new TextTable(
            output.width(),
            Column.text("TIME (UTC)", CellText.TIME_WIDTH),
            Column.text("REGION", Math.min(regionWidth, output.width() / 6)),
            Column.number("SEQ", 4),
            Column.number("USERS", 6),
            Column.number("GAIN", 7),
            Column.number("CERT.", 6),
            Column.rest("+JOINED -LEFT"));
    return RecordPrinter.rows(output, table.header(), selection -> row(table, selection));
  }

  private static List<String> block(Selection selection, int width) {
    FieldList summary =
        new FieldList()
            .add("region", selection.getRegion())
            .add("sequence", selection.getSequence())
            .add("time", CellText.time(selection.getTime()) + " UTC");
    List<String> walks = selection.getHotspots().stream().map(SelectionPrinters::walk).toList();
    return HotspotTable.lines(summary, withoutAvro(selection), walks, width);
  }

  /** Empty on a map without names. The first junction's street lies behind her. */
  private static String walk(ChosenHotspot hotspot) {
    List<Waypoint> ahead = hotspot.getPath().stream().skip(1).toList();
    return ahead.stream().allMatch(stop -> stop.getStreet() == null)
        ? ""
        : WalkText.of(hotspot.getMeters(), ahead.stream().map(Waypoint::getStreet));
  }

  private static String row(TextTable table, Selection selection) {
    io.freshspot.select.Selection plain = withoutAvro(selection);
    List<String> cells =
        new ArrayList<>(
            List.of(
                CellText.time(selection.getTime()),
                selection.getRegion(),
                String.valueOf(selection.getSequence()),
                String.valueOf(plain.users()),
                CellText.amount(plain.gain()),
                CellText.share(plain.certified())));
    cells.add(changes(selection.getAdded(), selection.getRemoved(), table.roomAfter(cells)));
    return table.row(cells);
  }

  /** As many names as fit, from both lists in turn; or only the counts, if two do not. */
  private static String changes(List<String> joined, List<String> left, int room) {
    int total = joined.size() + left.size();
    String best = total == 0 ? "" : joined.size() + " in, " + left.size() + " out";
    int ins = 0;
    int outs = 0;
    while (ins + outs < Math.min(total, room)) {
      if (outs == left.size() || (ins < joined.size() && ins <= outs)) {
        ins++;
      } else {
        outs++;
      }
      List<String> words = new ArrayList<>();
      joined.subList(0, ins).forEach(user -> words.add("+" + user));
      left.subList(0, outs).forEach(user -> words.add("-" + user));
      int hidden = total - ins - outs;
      String text = String.join(" ", words) + (hidden == 0 ? "" : " (" + hidden + " more)");
      if (total == 1 || (words.size() > 1 && TerminalText.width(text) <= room)) {
        best = text;
      }
    }
    return best;
  }

  private static io.freshspot.select.Selection withoutAvro(Selection selection) {
    return new io.freshspot.select.Selection(
        selection.getUsers(),
        selection.getBaseline(),
        selection.getWelfare(),
        selection.getUpperBound(),
        selection.getHotspots().stream().map(SelectionPrinters::hotspot).toList());
  }

  private static Hotspot hotspot(ChosenHotspot hotspot) {
    return new Hotspot(
        hotspot.getUser(),
        hotspot.getGain(),
        hotspot.getPath().stream()
            .map(stop -> new Junction(stop.getNode(), stop.getLat(), stop.getLon()))
            .toList(),
        hotspot.getChance());
  }
}
