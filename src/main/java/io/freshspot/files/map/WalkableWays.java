package io.freshspot.files.map;

import io.freshspot.files.ReadOptions;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Which ways people can walk along, by OpenStreetMap's tags. */
final class WalkableWays {
  /** The only tags that matter here. */
  static final Set<String> KEYS =
      Set.of(
          "highway",
          "area",
          "foot",
          "access",
          "motorroad",
          "name",
          "footway",
          "path",
          "cycleway",
          "sidewalk",
          "sidewalk:both",
          "sidewalk:left",
          "sidewalk:right",
          "oneway",
          "bridge",
          "tunnel",
          "indoor",
          "location",
          "level",
          "layer");

  private static final Set<String> NO_ROAD =
      Set.of(
          "no",
          "construction",
          "proposed",
          "planned",
          "abandoned",
          "disused",
          "razed",
          "rest_area",
          "services",
          "platform",
          "bus_stop");
  private static final Set<String> FOR_VEHICLES =
      Set.of("motorway", "motorway_link", "raceway", "busway", "bus_guideway", "escape");
  private static final Set<String> OPEN = Set.of("yes", "designated", "permissive");
  private static final Set<String> CLOSED = Set.of("no", "private", "use_sidepath");
  private static final Set<String> SIDEWALK_APART = Set.of("use_sidepath", "separate");
  private static final Set<String> SIDEWALK_KEYS =
      Set.of("foot", "sidewalk", "sidewalk:both", "sidewalk:left", "sidewalk:right");
  private static final Set<String> YES = Set.of("yes", "true");
  private static final Pattern BETWEEN_VALUES = Pattern.compile("[^a-z_]+");

  private WalkableWays() {}

  /** Whether a way that is known to be some kind of road belongs on the map. */
  static boolean allows(Map<String, String> tags, ReadOptions options) {
    if (has(tags, "highway", NO_ROAD) || has(tags, "area", YES)) {
      return false;
    }
    if (options.allWays() || has(tags, "foot", OPEN)) {
      return true;
    }
    // A simplified street stands for its sidewalks, too.
    boolean bySidewalk =
        options.simplify()
            && !has(tags, "foot", Set.of("private"))
            && SIDEWALK_KEYS.stream().anyMatch(key -> has(tags, key, SIDEWALK_APART));
    return !(has(tags, "highway", FOR_VEHICLES)
        || has(tags, "motorroad", YES)
        || (has(tags, "foot", CLOSED) && !bySidewalk)
        || has(tags, "access", CLOSED));
  }

  /** Where OSMnx has merged ways, a tag lists the values of them all. */
  static boolean has(Map<String, String> tags, String key, Set<String> values) {
    String value = tags.get(key);
    return value != null
        && BETWEEN_VALUES.splitAsStream(value.toLowerCase(Locale.ROOT)).anyMatch(values::contains);
  }
}
