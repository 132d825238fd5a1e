package io.freshspot.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.freshspot.internal.WalkText;
import io.freshspot.wire.avro.ChosenHotspot;
import io.freshspot.wire.avro.Selection;
import io.freshspot.wire.avro.Waypoint;
import java.util.List;

/**
 * A selection as in RFC 7946: a point for each hotspot, and a line for each path that has a road.
 */
final class SelectionGeoJson {
  private SelectionGeoJson() {}

  static ObjectNode of(Selection selection) {
    ObjectNode collection =
        JsonNodeFactory.instance
            .objectNode()
            .put("type", "FeatureCollection")
            .put("region", selection.getRegion())
            .put("sequence", selection.getSequence())
            .put("time", selection.getTime().toString());
    ArrayNode features = collection.putArray("features");
    int rank = 0;
    for (ChosenHotspot hotspot : selection.getHotspots()) {
      rank++;
      List<Waypoint> path = hotspot.getPath();
      if (!path.isEmpty()) {
        place(path.get(0), feature(features, "hotspot", "Point", hotspot, rank));
      }
      if (path.size() > 1) {
        ArrayNode line = feature(features, "path", "LineString", hotspot, rank);
        place(path.get(0), line.addArray());
        for (Waypoint stop : path.subList(1, path.size())) {
          stop.getShape().forEach(bend -> line.addArray().add(bend.getLon()).add(bend.getLat()));
          place(stop, line.addArray());
        }
      }
    }
    return collection;
  }

  /** Adds a feature, and gives its coordinates to be filled in. */
  private static ArrayNode feature(
      ArrayNode features, String kind, String geometry, ChosenHotspot hotspot, int rank) {
    ObjectNode feature = features.addObject().put("type", "Feature");
    feature
        .putObject("properties")
        .put("kind", kind)
        .put("rank", rank)
        .put("user", hotspot.getUser())
        .put("gain", hotspot.getGain())
        .put("chance", hotspot.getChance())
        .put("ask", hotspot.getAsk())
        .put("meters", hotspot.getMeters())
        .put(
            "walk",
            WalkText.of(
                hotspot.getMeters(), hotspot.getPath().stream().skip(1).map(Waypoint::getStreet)));
    return feature.putObject("geometry").put("type", geometry).putArray("coordinates");
  }

  private static void place(Waypoint junction, ArrayNode position) {
    position.add(junction.getLon()).add(junction.getLat());
  }
}
