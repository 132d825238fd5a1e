package io.freshspot.files;

import io.freshspot.city.Junction;
import io.freshspot.city.RoadMap;
import java.util.HashMap;
import java.util.Map;

/** Reads a road map. */
public final class MapFile {
  private MapFile() {}

  /** Reads a folder with nodes.csv and roads.csv. */
  public static RoadMap read(Source source) {
    return roads(source, true, new HashMap<>()).build();
  }

  static RoadMap.Builder roads(Source folder, boolean placed, Map<String, Junction> nodes) {
    RoadMap.Builder map = RoadMap.builder();
    PlainRows.csv(
        folder,
        "nodes.csv",
        placed,
        f ->
            nodes.put(
                f[0], new Junction(f[0], Double.parseDouble(f[1]), Double.parseDouble(f[2]))));
    PlainRows.csv(
        folder,
        "roads.csv",
        true,
        f ->
            map.road(
                nodes.computeIfAbsent(f[0], Junction::unplaced),
                nodes.computeIfAbsent(f[1], Junction::unplaced),
                f.length > 2 && !f[2].isEmpty() ? Double.parseDouble(f[2]) : 1));
    return map;
  }
}
