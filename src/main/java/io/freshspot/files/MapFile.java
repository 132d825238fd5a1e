package io.freshspot.files;

import io.freshspot.city.RoadMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Reads a road map: OSM XML, PBF or JSON, GeoJSON, OSMnx GraphML, or a folder with nodes.csv and
 * roads.csv. A junction's id is its node's, or in GeoJSON its position, so it stays the same from
 * one version of a map to the next.
 */
public final class MapFile {
  private static final Pattern JSON_MAP =
      Pattern.compile(
          "\"(features|elements)\"\\s*:\\s*\\[|\"type\"\\s*:\\s*\"(Feature|FeatureCollection|(Multi)?LineString|GeometryCollection|Topology)\"");

  private MapFile() {}

  /**
   * Reads the map. It has at least one road, and every junction has coordinates.
   *
   * @throws BadInputException if there is no such map in the file or folder
   */
  public static RoadMap read(Source source) {
    Source whole = folderOrFile(source);
    if (!whole.isFolder()) {
      return Content.read(source, MapFile::read);
    }
    RoadMap map = new Folder(whole).roads(true).build();
    if (map.roadCount() == 0) {
      throw whole.error("roads.csv has no roads");
    }
    return map;
  }

  /** One table of a map folder stands for the folder. */
  static Source folderOrFile(Source source) {
    Path path = source.path();
    return Set.of("roads", "nodes").contains(Folder.tableName(path)) && Files.isRegularFile(path)
        ? source.at(path.resolveSibling("."))
        : source;
  }

  /** Whether a file, if it is anything known, is a map. */
  static boolean isMap(Content content) {
    return switch (content.syntax()) {
      case PBF, XML -> true;
      case JSON -> JSON_MAP.matcher(content.head()).find();
      case TEXT -> false;
    };
  }

  static RoadMap read(Content content) throws IOException {
    Source source = content.source();
    Network network =
        switch (content.syntax()) {
          case PBF -> OsmPbf.read(content);
          case XML -> readXml(content);
          case JSON -> JsonMap.read(content);
          case TEXT ->
              throw source.error(
                  content.head().isBlank()
                      ? "the file is empty"
                      : "not a map: expected OSM XML or PBF, GeoJSON, GraphML, or a folder with nodes.csv and roads.csv");
        };
    RoadMap map = network.toMap(source.options().weighByLength());
    if (map.roadCount() == 0) {
      throw source.error("found no walkable roads" + content.tally().likelyCause());
    }
    return map;
  }

  private static Network readXml(Content content) throws IOException {
    Xml xml = new Xml(content);
    String root = xml.nextChild(0) ? xml.name() : "";
    Network network =
        switch (root) {
          case "osm" -> OsmXml.read(xml, content);
          case "graphml" -> GraphMl.read(xml, content);
          default ->
              throw content
                  .source()
                  .error(
                      "not a map: the XML's root is "
                          + Messages.quote(root)
                          + ", not 'osm' or 'graphml'");
        };
    if (xml.nextChild(0)) {
      throw content.source().error(xml.line(), "a second document follows the first");
    }
    return network;
  }
}
