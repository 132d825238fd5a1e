package io.freshspot.files.map;

import com.fasterxml.jackson.databind.JsonNode;
import io.freshspot.files.source.BadRowException;
import io.freshspot.files.source.Decimals;
import io.freshspot.files.source.MessageText;
import io.freshspot.files.source.ReportBuilder;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The lines among GeoJSON features. They are held until the file ends, because only then is it
 * known which coordinate system it has, and whether it tags its roads as highways.
 */
final class GeoJsonLines {
  private static final Set<String> OTHER_THINGS =
      Set.of(
          "waterway",
          "railway",
          "building",
          "barrier",
          "boundary",
          "power",
          "natural",
          "landuse",
          "aeroway",
          "aerialway");
  private static final Pattern GDAL_TAG = Pattern.compile("\"([a-z_:]++)\"=>\"([^\"]*+)\"");

  private record Line(long fileLine, DoubleList xy, Map<String, String> tags) {}

  private final List<Line> lines = new ArrayList<>();
  private boolean tagsHighways;

  /** Takes a feature, or a bare geometry. */
  void add(JsonNode feature, long fileLine) {
    List<DoubleList> parts = new ArrayList<>();
    collect(feature.has("geometry") ? feature.path("geometry") : feature, parts);
    Map<String, String> tags = new HashMap<>();
    readTags(feature.path("properties"), tags);
    readTags(feature.path("properties").path("tags"), tags);
    OvertureTags.addTo(tags, feature.path("properties"));
    boolean highway = tags.containsKey("highway");
    tagsHighways |= highway && !parts.isEmpty();
    if (highway || tags.keySet().stream().noneMatch(OTHER_THINGS::contains)) {
      parts.forEach(xy -> lines.add(new Line(fileLine, xy, Map.copyOf(tags))));
    }
  }

  private static void collect(JsonNode geometry, List<DoubleList> parts) {
    String type = geometry.path("type").asText();
    switch (type.strip().toLowerCase(Locale.ROOT)) {
      case "linestring" -> parts.add(points(geometry.path("coordinates")));
      case "multilinestring" ->
          geometry.path("coordinates").forEach(line -> parts.add(points(line)));
      case "geometrycollection" ->
          geometry.path("geometries").forEach(part -> collect(part, parts));
      case "point", "multipoint", "polygon", "multipolygon" -> {}
      default -> {
        if (!geometry.isNull()) {
          throw MessageText.unreadable("type of geometry", type);
        }
      }
    }
  }

  private static DoubleList points(JsonNode line) {
    if (!line.isArray()) {
      throw new BadRowException("a line has no coordinates");
    }
    DoubleList xy = new DoubleArrayList(2 * line.size());
    for (JsonNode point : line) {
      for (JsonNode number : List.of(point.path(0), point.path(1))) {
        double value = number.isNumber() ? number.doubleValue() : Decimals.parse(number.asText());
        if (!Double.isFinite(value)) {
          throw MessageText.unreadable("point", point.toString());
        }
        xy.add(value);
      }
    }
    return xy;
  }

  private static void readTags(JsonNode properties, Map<String, String> tags) {
    for (Map.Entry<String, JsonNode> property : properties.properties()) {
      String key = property.getKey().toLowerCase(Locale.ROOT);
      JsonNode value = property.getValue();
      if (key.equals("other_tags")) {
        for (Matcher tag = GDAL_TAG.matcher(value.asText()); tag.find(); ) {
          putTag(tag.group(1), tag.group(2), tags);
        }
      } else if (!value.isNull()) {
        // Geofabrik's shapefiles call the highway tag fclass.
        putTag(
            key.equals("fclass") ? "highway" : key,
            value.isArray() ? value.toString() : value.asText(),
            tags);
      }
    }
  }

  private static void putTag(String key, String value, Map<String, String> tags) {
    if (!value.isBlank() && (WalkableWays.KEYS.contains(key) || OTHER_THINGS.contains(key))) {
      tags.put(key, value);
    }
  }

  /** Lines meet where they share a point, so that a bridge does not join the road below it. */
  void addTo(WaySplitter ways, Projection projection, ReportBuilder reporting) {
    if (!tagsHighways && !lines.isEmpty()) {
      reporting.note("no line has a highway tag, so each is taken as a road");
    }
    for (Line line : lines) {
      if (!tagsHighways || line.tags.containsKey("highway")) {
        try {
          LongList nodes = new LongArrayList();
          for (int i = 0; i < line.xy.size(); i += 2) {
            nodes.add(
                ways.unnamedNode(
                    projection.toDegrees(line.xy.getDouble(i), line.xy.getDouble(i + 1))));
          }
          ways.road(nodes, line.tags);
        } catch (BadRowException e) {
          reporting.reject(line.fileLine, e.reason());
        }
      }
    }
    lines.clear();
  }
}
