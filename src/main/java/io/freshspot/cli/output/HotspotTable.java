package io.freshspot.cli.output;

import io.freshspot.city.Junction;
import io.freshspot.cli.output.TextTable.Column;
import io.freshspot.select.Hotspot;
import io.freshspot.select.Selection;
import java.util.ArrayList;
import java.util.List;

/** One selection as a summary and a row for each hotspot. It needs no Avro. */
public final class HotspotTable {
  private static final String STEP = " > ";

  private HotspotTable() {}

  /** Takes each hotspot's walk in words, or "" to list its junctions. */
  public static List<String> lines(Selection selection, List<String> walks, int width) {
    return lines(new FieldList(), selection, walks, width);
  }

  /** The summary starts with the fields that are given. */
  static List<String> lines(FieldList summary, Selection selection, List<String> walks, int width) {
    double gain = selection.gain();
    summary
        .add("users", selection.users())
        .add("hotspots", selection.hotspots().size())
        .add(
            "welfare",
            CellText.amount(selection.welfare(), gain)
                + ", from a baseline of "
                + CellText.amount(selection.baseline(), gain))
        .add("gain", CellText.amount(gain))
        .add("certified", CellText.share(selection.certified()) + " of the best possible gain");
    List<String> lines = new ArrayList<>(summary.lines(width));
    if (!selection.hotspots().isEmpty()) {
      lines.add("");
      lines.addAll(rows(selection.hotspots(), walks, width));
    }
    return lines;
  }

  private static List<String> rows(List<Hotspot> hotspots, List<String> walks, int width) {
    double largest = hotspots.stream().mapToDouble(Hotspot::gain).max().orElse(0);
    boolean chances = hotspots.stream().anyMatch(hotspot -> hotspot.chance() < 1);
    List<List<String>> rows = new ArrayList<>();
    for (Hotspot hotspot : hotspots) {
      String rank = String.valueOf(rows.size() + 1);
      String gain = CellText.amount(hotspot.gain(), largest);
      List<String> cells = new ArrayList<>(List.of(rank, hotspot.user(), gain));
      if (chances) {
        cells.add(CellText.share(hotspot.chance()));
      }
      rows.add(cells);
    }
    List<Column> columns =
        new ArrayList<>(
            List.of(
                Column.number("#", 0),
                Column.text("USER", width * 3 / 10),
                Column.number("GAIN", 0)));
    if (chances) {
      columns.add(Column.number("CHANCE", 0));
    }
    columns.add(Column.rest("PATH"));
    TextTable table = new TextTable(width, columns.toArray(Column[]::new)).fittedTo(rows);
    for (int i = 0; i < rows.size(); i++) {
      int room = table.roomAfter(rows.get(i));
      rows.get(i).add(walks.get(i).isEmpty() ? path(hotspots.get(i).path(), room) : walks.get(i));
    }
    return table.lines(rows);
  }

  /** Junctions go from the middle first: where she starts and ends says the most. */
  private static String path(List<Junction> path, int room) {
    List<String> ids = path.stream().map(Junction::id).toList();
    String text = String.join(STEP, ids);
    if (ids.size() < 2 || TerminalText.width(text) <= room) {
      return text;
    }
    String last = ids.get(ids.size() - 1);
    String gap = ids.size() == 2 ? STEP : STEP + TerminalText.CUT + STEP;
    for (int kept = ids.size() - 2; kept > 0; kept--) {
      text = String.join(STEP, ids.subList(0, kept)) + gap + last;
      if (TerminalText.width(text) <= room) {
        return text;
      }
    }
    int each = Math.max(1, (room - gap.length()) / 2);
    return TerminalText.cut(ids.get(0), each) + gap + TerminalText.cut(last, each);
  }
}
