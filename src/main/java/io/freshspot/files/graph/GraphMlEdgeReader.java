package io.freshspot.files.graph;

import io.freshspot.files.source.OpenFile;
import io.freshspot.files.source.Sources;
import io.freshspot.files.source.XmlCursor;
import io.freshspot.files.table.RowSource;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads a social graph in GraphML. */
final class GraphMlEdgeReader {
  /** What igraph and yEd call their nodes, whose real names are then attributes. */
  private static final Pattern GENERATED_ID = Pattern.compile("n\\d+");

  private final XmlCursor xml;
  private final OpenFile content;
  private final GraphRows graph;
  private final Map<String, String> keyNames = new HashMap<>();
  private final Map<String, String> edgeDefaults = new LinkedHashMap<>();

  private GraphMlEdgeReader(XmlCursor xml, OpenFile content) throws IOException {
    this.xml = xml;
    this.content = content;
    graph = new GraphRows(content, "GraphML");
  }

  static RowSource read(XmlCursor xml, OpenFile content) throws IOException {
    GraphMlEdgeReader file = new GraphMlEdgeReader(xml, content);
    file.readChildren(new HashMap<>());
    return file.graph.byLabel();
  }

  /** Reads what is inside the element just entered, and gives its own data. */
  private Map<String, String> readChildren(Map<String, String> data) throws IOException {
    for (int parent = xml.depth(); xml.nextChild(parent); ) {
      switch (xml.name()) {
        case "key" -> readKey();
        case "graph" -> readChildren(new HashMap<>());
        case "data" -> data.put(keyNames.getOrDefault(xml.attribute("key"), "data"), xml.text());
        case "node" -> readNode();
        case "edge" ->
            graph.edge(
                xml.line(),
                xml.attribute("source"),
                xml.attribute("target"),
                readChildren(new LinkedHashMap<>(edgeDefaults)));
        case "hyperedge" -> graph.reject(xml.line(), "a hyperedge is no friendship");
        default -> {}
      }
    }
    return data;
  }

  private void readKey() {
    String name = xml.attribute("attr.name");
    name = name.isEmpty() ? xml.attribute("id") : name;
    if (name.equals("highway") || name.equals("osmid")) {
      throw Sources.error(content.source(), "this is a road map, not friendships");
    }
    keyNames.put(xml.attribute("id"), name);
    boolean forEdges = xml.attribute("for").equals("edge");
    for (int parent = xml.depth(); xml.nextChild(parent); ) {
      if (forEdges && xml.name().equals("default")) {
        edgeDefaults.put(name, xml.text());
      }
    }
  }

  private void readNode() throws IOException {
    String id = xml.attribute("id");
    Map<String, String> data = readChildren(new HashMap<>());
    if (GENERATED_ID.matcher(id).matches()) {
      graph.node(
          id, data.getOrDefault("name", data.getOrDefault("label", data.getOrDefault("id", ""))));
    }
  }
}
