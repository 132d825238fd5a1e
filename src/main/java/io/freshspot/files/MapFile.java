package io.freshspot.files;

import io.freshspot.city.RoadMap;
import io.freshspot.files.map.FolderTables;
import io.freshspot.files.map.GraphMlReader;
import io.freshspot.files.map.JsonMapReader;
import io.freshspot.files.map.OsmPbfReader;
import io.freshspot.files.map.OsmXmlReader;
import io.freshspot.files.map.RoadSegments;
import io.freshspot.files.map.Simplification;
import io.freshspot.files.source.MessageText;
import io.freshspot.files.source.OpenFile;
import io.freshspot.files.source.Sources;
import io.freshspot.files.source.XmlCursor;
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
    if (!Sources.isFolder(whole)) {
      return OpenFile.read(source, MapFile::read);
    }
    RoadMap map = new FolderTables(whole).roads(true).build();
    if (map.roadCount() == 0) {
      throw Sources.error(whole, "roads.csv has no roads");
    }
    return map;
  }

  /** Whether the map is a folder of tables, which is never simplified. */
  public static boolean isFolder(Source source) {
    return Sources.isFolder(folderOrFile(source));
  }

  /** One table of a map folder stands for the folder. */
  static Source folderOrFile(Source source) {
    Path path = source.path();
    return Set.of("roads", "nodes").contains(FolderTables.tableName(path))
            && Files.isRegularFile(path)
        ? Sources.at(source, path.resolveSibling("."))
        : source;
  }

  /** Whether a file, if it is anything known, is a map. */
  static boolean isMap(OpenFile content) {
    return switch (content.syntax()) {
      case PBF, XML -> true;
      case JSON -> JSON_MAP.matcher(content.head()).find();
      case TEXT, PARQUET, WORKBOOK -> false;
    };
  }

  static RoadMap read(OpenFile content) throws IOException {
    Source source = content.source();
    RoadSegments segments =
        switch (content.syntax()) {
          case PBF -> OsmPbfReader.read(content);
          case XML -> readXml(content);
          case JSON -> JsonMapReader.read(content);
          case TEXT, PARQUET, WORKBOOK ->
              throw Sources.error(
                  source,
                  content.syntax() == OpenFile.Syntax.TEXT && content.head().isBlank()
                      ? "the file is empty"
                      : "not a map: expected OSM XML or PBF, GeoJSON, GraphML, or a folder with nodes.csv and roads.csv");
        };
    RoadMap map = Simplification.toMap(segments, content);
    if (map.roadCount() == 0) {
      throw Sources.error(source, "found no walkable roads" + content.reporting().likelyCause());
    }
    return map;
  }

  private static RoadSegments readXml(OpenFile content) throws IOException {
    XmlCursor xml = new XmlCursor(content);
    String root = xml.nextChild(0) ? xml.name() : "";
    RoadSegments segments =
        switch (root) {
          case "osm" -> OsmXmlReader.read(xml, content);
          case "graphml" -> GraphMlReader.read(xml, content);
          default ->
              throw Sources.error(
                  content.source(),
                  "not a map: the XML's root is "
                      + MessageText.quote(root)
                      + ", not 'osm' or 'graphml'");
        };
    xml.requireEnd();
    return segments;
  }
}
