package io.freshspot.files.graph;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.freshspot.files.source.LenientJson;
import io.freshspot.files.source.LineReader;
import io.freshspot.files.source.OpenFile;
import io.freshspot.files.source.ParserReadLimit;
import io.freshspot.files.source.Sources;
import io.freshspot.files.table.RowSource;
import java.io.IOException;
import java.io.Reader;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads a graph in JSON with arrays of nodes and links, as NetworkX, D3, Cytoscape and graphology
 * write it. A link names its ends by their ids, or else by their positions among the nodes.
 */
public final class NodeLinkReader {
  private static final List<String> SOURCE = List.of("source", "from", "src");
  private static final List<String> TARGET = List.of("target", "to", "dst");
  private static final List<String> NODE_ID = List.of("id", "key");
  private static final List<String> NODE_NAME = List.of("name", "label");
  private static final int MAX_POSITION = 1 << 27;

  private final ObjectMapper mapper = new ObjectMapper();
  private final ParserReadLimit readLimit;
  private final JsonParser json;
  private final GraphRows graph;
  private final BitSet numericEnds = new BitSet();
  private final BitSet numericIds = new BitSet();
  private boolean otherEnds;
  private boolean sawLinks;
  private int nodes;

  private NodeLinkReader(OpenFile content, Reader text) throws IOException {
    readLimit = new ParserReadLimit(text, LineReader.MAX_CHARS);
    json = LenientJson.FACTORY.createParser(readLimit);
    graph = new GraphRows(content, "node-link JSON");
  }

  public static boolean holdsNodes(String array) {
    return array.equals("nodes") || array.equals("vertices");
  }

  public static boolean holdsEdges(String array) {
    return array.equals("links") || array.equals("edges");
  }

  /** Whether the items of such an array, with these keys, are edges. */
  public static boolean isEdge(List<String> keys) {
    return SOURCE.stream()
        .anyMatch(
            key ->
                keys.contains(key) || keys.contains("data." + key) || keys.contains(key + ".id"));
  }

  public static RowSource read(OpenFile content, Reader text) throws IOException {
    NodeLinkReader file = new NodeLinkReader(content, text);
    while (file.json.nextToken() != null) {
      file.readLimit.rearm();
      if (file.json.isExpectedStartArrayToken()) {
        file.readArray(String.valueOf(file.json.currentName()));
      }
    }
    if (!file.sawLinks) {
      throw Sources.error(
          content.source(), "this JSON has nodes, but no 'links' or 'edges' between them");
    }
    return file.endsArePositions() ? file.graph.byLabel() : file.graph.byKey();
  }

  private boolean endsArePositions() {
    numericIds.flip(0, nodes);
    return !otherEnds && numericEnds.length() <= nodes && numericEnds.intersects(numericIds);
  }

  private void readArray(String name) throws IOException {
    if (!holdsNodes(name) && !holdsEdges(name)) {
      return;
    }
    sawLinks = sawLinks || holdsEdges(name);
    while (json.nextToken() != JsonToken.END_ARRAY) {
      long line = json.currentTokenLocation().getLineNr();
      JsonNode item = mapper.readTree(json);
      item =
          item.path("data").isObject() && !item.has("id") && field(item, SOURCE).isMissingNode()
              ? item.path("data")
              : item;
      readLimit.rearm();
      if (holdsNodes(name)) {
        addNode(item);
      } else {
        graph.edge(line, end(item, SOURCE), end(item, TARGET), attributes(item));
      }
    }
  }

  private void addNode(JsonNode node) {
    String id = node.isValueNode() ? node.asText() : field(node, NODE_ID).asText();
    mark(id, numericIds);
    graph.node(Integer.toString(nodes++), id.isEmpty() ? field(node, NODE_NAME).asText() : id);
  }

  private String end(JsonNode link, List<String> keys) {
    JsonNode end = field(link, keys);
    String id = (end.isObject() ? field(end, NODE_ID) : end).asText();
    otherEnds |= !id.isEmpty() && !(end.isNumber() && mark(id, numericEnds));
    return id;
  }

  private static boolean mark(String id, BitSet numbers) {
    boolean small = id.matches("\\d{1,9}") && Integer.parseInt(id) < MAX_POSITION;
    if (small) {
      numbers.set(Integer.parseInt(id));
    }
    return small;
  }

  private static JsonNode field(JsonNode item, List<String> keys) {
    return keys.stream()
        .filter(item::hasNonNull)
        .findFirst()
        .map(item::path)
        .orElse(MissingNode.getInstance());
  }

  private static Map<String, String> attributes(JsonNode link) {
    Map<String, String> attributes = new LinkedHashMap<>();
    for (JsonNode holder : List.of(link, link.path("attributes"))) {
      for (Map.Entry<String, JsonNode> field : holder.properties()) {
        String key = field.getKey();
        if (field.getValue().isValueNode()
            && !field.getValue().isNull()
            && !(SOURCE.contains(key) || TARGET.contains(key) || NODE_ID.contains(key))) {
          attributes.put(key, field.getValue().asText());
        }
      }
    }
    return attributes;
  }
}
