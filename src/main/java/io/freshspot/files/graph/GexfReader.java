package io.freshspot.files.graph;

import io.freshspot.files.source.Decimals;
import io.freshspot.files.source.OpenFile;
import io.freshspot.files.source.XmlCursor;
import io.freshspot.files.table.RowSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads GEXF. An edge lasts from its start to its end, or for each of its spells. */
final class GexfReader {
  /** Below this, a number is a step or a year, and no epoch time. */
  static final double LEAST_EPOCH = 1e8;

  private final XmlCursor xml;
  private final OpenFile content;
  private final GraphRows graph;
  private final Map<String, String> titles = new HashMap<>();

  private GexfReader(XmlCursor xml, OpenFile content) throws IOException {
    this.xml = xml;
    this.content = content;
    graph = new GraphRows(content, "GEXF");
  }

  static RowSource read(XmlCursor xml, OpenFile content) throws IOException {
    GexfReader file = new GexfReader(xml, content);
    file.readChildren();
    return file.graph.byKey();
  }

  private void readChildren() throws IOException {
    for (int parent = xml.depth(); xml.nextChild(parent); ) {
      xml.startRecord();
      switch (xml.name()) {
        case "graph", "nodes", "node", "edges" -> readChildren();
        case "attributes" -> readTitles();
        case "edge" -> readEdge();
        default -> {}
      }
    }
  }

  private void readTitles() {
    boolean forEdges = xml.attribute("class").equals("edge");
    for (int parent = xml.depth(); forEdges && xml.nextChild(parent); ) {
      titles.put(xml.attribute("id"), xml.attribute("title"));
    }
  }

  private void readEdge() throws IOException {
    long line = xml.line();
    String source = xml.attribute("source");
    String target = xml.attribute("target");
    Map<String, String> whole = span();
    Map<String, String> attributes = new LinkedHashMap<>();
    if (!xml.attribute("weight").isEmpty()) {
      attributes.put("weight", xml.attribute("weight"));
    }
    List<Map<String, String>> spells = new ArrayList<>();
    for (int edge = xml.depth(); xml.nextChild(edge); ) {
      for (int list = xml.depth(); xml.nextChild(list); ) {
        if (xml.name().equals("spell") || xml.name().equals("slice")) {
          spells.add(span());
        } else if (xml.name().equals("attvalue")) {
          String id = xml.attribute("for");
          attributes.put(titles.getOrDefault(id, id), xml.attribute("value"));
        }
      }
    }
    for (Map<String, String> span : spells.isEmpty() ? List.of(whole) : spells) {
      Map<String, String> all = new LinkedHashMap<>(attributes);
      all.putAll(span);
      graph.edge(line, source, target, all);
    }
  }

  private Map<String, String> span() {
    Map<String, String> span = new LinkedHashMap<>();
    putTime(span, "since", "start", "startopen", "timestamp");
    putTime(span, "until", "end", "endopen");
    return span;
  }

  private void putTime(Map<String, String> span, String column, String... names) {
    for (String name : names) {
      String time = xml.attribute(name);
      if (Decimals.parse(time) < LEAST_EPOCH) {
        content.reporting().note("starts and ends that are no dates are not read");
      } else if (!time.isEmpty()) {
        span.put(column, time);
      }
    }
  }
}
