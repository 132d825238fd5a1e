package io.freshspot.cli.output;

import static java.util.stream.Collectors.joining;

import io.freshspot.files.Report;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What {@code inspect} found, under the names that its JSON has. */
public final class InspectionTable {
  private InspectionTable() {}

  /** The facts, and then how each file was read. */
  public static List<String> lines(Map<String, Object> facts, List<Report> reports, int width) {
    FieldList summary = new FieldList();
    facts.forEach((name, value) -> summary.add(name, text(value)));
    List<String> lines = new ArrayList<>(summary.lines(width));
    for (Report report : reports) {
      lines.add("");
      lines.addAll(details(report, reports.size() > 1).lines(width));
    }
    return lines;
  }

  private static FieldList details(Report report, boolean oneOfSeveral) {
    FieldList fields = new FieldList().add("file", report.file());
    if (oneOfSeveral) {
      fields.add("rows", report.rows() + ", " + report.rejected() + " rejected");
    }
    report.format().forEach(fields::add);
    if (!report.columns().isEmpty()) {
      fields.add("columns", text(report.columns()));
    }
    report.notes().forEach(note -> fields.add("note", note));
    report.rejections().forEach(row -> fields.add("line " + row.line(), row.reason()));
    return fields;
  }

  private static String text(Object value) {
    if (value instanceof Map<?, ?> parts) {
      return parts.entrySet().stream()
          .map(part -> part.getKey() + "=" + text(part.getValue()))
          .collect(joining(", "));
    }
    if (value instanceof Double number && Double.isFinite(number)) {
      return new BigDecimal(CellText.fixed(number, 5)).stripTrailingZeros().toPlainString();
    }
    return value.toString();
  }
}
