package io.freshspot.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Lays out the fields of one record, a name and a value a line. Long values wrap. */
final class FieldList {
  private final List<Map.Entry<String, String>> fields = new ArrayList<>();

  FieldList add(String name, Object value) {
    fields.add(Map.entry(name, value.toString()));
    return this;
  }

  List<String> lines(int width) {
    int indent = fields.stream().mapToInt(field -> field.getKey().length()).max().orElse(0) + 2;
    List<String> lines = new ArrayList<>();
    for (Map.Entry<String, String> field : fields) {
      String name = field.getKey();
      for (String part : TerminalText.wrap(field.getValue(), width - indent)) {
        lines.add((name + " ".repeat(indent - name.length()) + part).stripTrailing());
        name = "";
      }
    }
    return lines;
  }
}
