package io.freshspot.files.graph;

import io.freshspot.files.source.OpenFile;
import io.freshspot.files.source.ReportBuilder;
import io.freshspot.files.table.Row;
import io.freshspot.files.table.RowSource;
import io.freshspot.files.table.TemporaryRowFile;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The edges of a graph whose nodes may be named anywhere in the file. The edges wait on disk until
 * it ends, so only the nodes' labels take memory.
 */
final class GraphRows implements RowSource {
  private final ReportBuilder reporting;
  private final TemporaryRowFile edges;
  private final EdgeCells cells = new EdgeCells();
  private final Map<String, String> labels = new HashMap<>();
  private boolean someUnlabelled;

  GraphRows(OpenFile content, String format) throws IOException {
    reporting = content.reporting();
    reporting.found("format", format);
    edges = content.closeLater(new TemporaryRowFile());
  }

  /** The key is what edges call the node. The label is empty if it has none. */
  void node(String key, String label) {
    if (Row.trim(label).isEmpty()) {
      someUnlabelled = true;
    } else {
      labels.put(key, Row.trim(label));
    }
  }

  void edge(long line, String source, String target, Map<String, String> attributes)
      throws IOException {
    edges.add(cells.row(line, source, target, attributes));
  }

  void reject(long line, String problem) throws IOException {
    edges.add(Row.broken(line, problem));
  }

  /** Ends the adding, with the keys as the users. */
  GraphRows byKey() throws IOException {
    labels.clear();
    edges.rewind();
    return this;
  }

  /** Ends the adding, with the labels as the users if they tell all nodes apart. */
  GraphRows byLabel() throws IOException {
    if (labels.entrySet().stream().allMatch(node -> node.getKey().equals(node.getValue()))) {
      return byKey();
    } else if (someUnlabelled || Set.copyOf(labels.values()).size() < labels.size()) {
      reporting.note("users are the nodes' numbers, since not every node has a label of its own");
      return byKey();
    }
    reporting.note("users are the nodes' labels, not their numbers");
    edges.rewind();
    return this;
  }

  @Override
  public @Nullable Row next() throws IOException {
    Row row = edges.next();
    if (row != null && row.problem() == null) {
      row.cells().subList(0, 2).replaceAll(key -> labels.getOrDefault(key, key));
    }
    return row;
  }

  @Override
  public List<String> names() {
    return cells.names();
  }

  @Override
  public Layout layout() {
    return Layout.EDGES;
  }
}
