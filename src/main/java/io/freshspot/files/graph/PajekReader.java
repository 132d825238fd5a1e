package io.freshspot.files.graph;

import io.freshspot.files.source.Decimals;
import io.freshspot.files.source.LineReader;
import io.freshspot.files.source.MessageText;
import io.freshspot.files.source.OpenFile;
import io.freshspot.files.source.Sources;
import io.freshspot.files.table.RowSource;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads Pajek's networks: vertices, and then edges or arcs as pairs, lists or a matrix. */
final class PajekReader {
  private static final Pattern TOKEN = Pattern.compile("\"([^\"]*+)\"|\\S+");

  private final OpenFile content;
  private final LineReader lines;
  private final GraphRows graph;
  private String section = "";
  private boolean sawVertices;
  private long matrixRow;

  private PajekReader(OpenFile content) throws IOException {
    this.content = content;
    lines = new LineReader(content.text());
    graph = new GraphRows(content, "Pajek");
  }

  static RowSource read(OpenFile content) throws IOException {
    PajekReader file = new PajekReader(content);
    file.readLines();
    return file.graph.byLabel();
  }

  private void readLines() throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (line.length() > LineReader.MAX_CHARS) {
        graph.reject(lines.number(), LineReader.TOO_LONG);
      } else if (!line.isBlank() && !line.stripLeading().startsWith("%")) {
        List<String> tokens =
            TOKEN.matcher(line).results().map(m -> m.group(m.group(1) == null ? 0 : 1)).toList();
        if (!tokens.get(0).startsWith("*")) {
          add(tokens);
        } else if (!startSection(tokens)) {
          content
              .reporting()
              .note(
                  MessageText.quote(line)
                      + " on line "
                      + lines.number()
                      + " and all after it are not read");
          return;
        }
      }
    }
  }

  /** False once a project file goes on to another network, a partition or a vector. */
  private boolean startSection(List<String> tokens) {
    section = tokens.get(0).substring(1).toLowerCase(Locale.ROOT);
    matrixRow = 0;
    if (section.equals("vertices") && !sawVertices) {
      if (tokens.size() > 2 && tokens.get(2).matches("\\d+")) {
        throw Sources.error(content.source(), NumberedEdges.TWO_KINDS);
      }
      sawVertices = true;
      return true;
    }
    return section.matches("(arcs|edges)(list)?|matrix")
        || (section.equals("network") && !sawVertices);
  }

  private void add(List<String> tokens) throws IOException {
    String first = tokens.get(0);
    String second = tokens.size() > 1 ? tokens.get(1) : "";
    switch (section) {
      case "vertices" -> graph.node(first, second);
      case "arcs", "edges" -> graph.edge(lines.number(), first, second, attributes(tokens));
      case "arcslist", "edgeslist" -> {
        for (String other : tokens.subList(1, tokens.size())) {
          graph.edge(lines.number(), first, other, Map.of());
        }
      }
      case "matrix" -> addMatrixRow(tokens);
      default -> graph.reject(lines.number(), "stands before any vertices or edges");
    }
  }

  /** A weight, and then names and values in turn. */
  private static Map<String, String> attributes(List<String> tokens) {
    Map<String, String> attributes = new LinkedHashMap<>();
    boolean weighted = tokens.size() > 2 && Decimals.isNumber(tokens.get(2));
    if (weighted) {
      attributes.put("sign", tokens.get(2));
    }
    for (int i = weighted ? 3 : 2; i < tokens.size(); i += 2) {
      boolean paired = i + 1 < tokens.size();
      attributes.put(paired ? tokens.get(i) : "interval", tokens.get(paired ? i + 1 : i));
    }
    return attributes;
  }

  private void addMatrixRow(List<String> weights) throws IOException {
    String user = Long.toString(++matrixRow);
    for (int i = 0; i < weights.size(); i++) {
      if (Decimals.parse(weights.get(i)) != 0) {
        graph.edge(lines.number(), user, Integer.toString(i + 1), Map.of("sign", weights.get(i)));
      }
    }
  }
}
