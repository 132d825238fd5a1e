package io.freshspot.files;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.HashMap;
import java.util.Map;

/** Reads OSM XML as the main API, Overpass and the editors write it. */
final class OsmXml {
  private final Xml xml;
  private final Tally tally;
  private final Ways ways;

  private OsmXml(Xml xml, Content content) {
    this.xml = xml;
    tally = content.tally();
    ways = new Ways(content);
  }

  /** Reads what is inside the root element. */
  static Network read(Xml xml, Content content) {
    content.tally().found("format", "OSM XML");
    OsmXml osm = new OsmXml(xml, content);
    while (xml.nextChild(1)) {
      switch (xml.name()) {
        case "node" -> osm.element(osm::node);
        case "way" -> osm.element(osm::way);
        case "remark" -> Overpass.checkRemark(xml.text(), content.source());
        default -> {}
      }
    }
    return osm.ways.toNetwork();
  }

  private void element(Runnable reader) {
    boolean deleted =
        xml.attribute("action").equals("delete") || xml.attribute("visible").equals("false");
    if (!deleted) {
      tally.row(xml.line(), reader);
    }
  }

  private void node() {
    ways.node(id("id"), position());
  }

  private void way() {
    LongList nodes = new LongArrayList();
    Map<String, String> tags = new HashMap<>();
    while (xml.nextChild(2)) {
      if (xml.name().equals("nd")) {
        nodes.add(wayNode());
      } else if (xml.name().equals("tag") && Walking.KEYS.contains(xml.attribute("k"))) {
        tags.put(xml.attribute("k"), xml.attribute("v"));
      }
    }
    ways.way(nodes, tags);
  }

  /** Overpass's "out geom" puts positions here, with or without the nodes' ids. */
  private long wayNode() {
    if (xml.attribute("lat").isEmpty()) {
      return id("ref");
    } else if (xml.attribute("ref").isEmpty()) {
      return ways.unnamedNode(position());
    }
    ways.node(id("ref"), position());
    return id("ref");
  }

  private Position position() {
    return Position.parse(xml.attribute("lat"), xml.attribute("lon"));
  }

  private long id(String attribute) {
    try {
      return Long.parseLong(xml.attribute(attribute));
    } catch (NumberFormatException e) {
      throw Messages.unreadable("node id", xml.attribute(attribute));
    }
  }
}
