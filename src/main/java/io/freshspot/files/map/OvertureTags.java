package io.freshspot.files.map;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;

/** Puts the properties of an Overture Maps segment into OpenStreetMap's words. */
final class OvertureTags {
  private OvertureTags() {}

  /** Other maps have a {@code class} too, so it counts only beside one of Overture's subtypes. */
  static void addTo(Map<String, String> tags, JsonNode properties) {
    switch (properties.path("subtype").asText()) {
      case "rail" -> tags.put("railway", "rail");
      case "water" -> tags.put("waterway", "fairway");
      case "road" -> addRoad(tags, properties);
      default -> {}
    }
  }

  private static void addRoad(Map<String, String> tags, JsonNode properties) {
    tags.putIfAbsent("highway", properties.path("class").asText("road"));
    String subclass = properties.path("subclass").asText();
    if (subclass.equals("sidewalk")
        || subclass.endsWith("crossing")
        || subclass.equals("crosswalk")) {
      tags.put("footway", "sidewalk");
    } else if (subclass.equals("link")) {
      tags.merge("highway", "_link", String::concat);
    }
    if (properties.at("/names/primary").isTextual()) {
      tags.putIfAbsent("name", properties.at("/names/primary").asText());
    }
    for (JsonNode rule : properties.path("road_flags")) {
      if (isForMostOfIt(rule)) {
        rule.path("values").forEach(flag -> addFlag(tags, flag.asText()));
      }
    }
    for (JsonNode rule : properties.path("access_restrictions")) {
      if (isForMostOfIt(rule)) {
        addAccess(tags, rule.path("access_type").asText().equals("denied"), rule.path("when"));
      }
    }
  }

  private static boolean isForMostOfIt(JsonNode rule) {
    JsonNode range = rule.path("between");
    return !range.isArray() || range.path(1).asDouble() - range.path(0).asDouble() > 0.5;
  }

  private static void addFlag(Map<String, String> tags, String flag) {
    switch (flag) {
      case "is_bridge" -> tags.put("bridge", "yes");
      case "is_tunnel" -> tags.put("tunnel", "yes");
      case "is_indoor" -> tags.put("indoor", "yes");
      case "is_under_construction", "is_abandoned" -> tags.put("highway", "construction");
      default -> {}
    }
  }

  /** A rule with any other condition, such as opening hours, is passed over. */
  private static void addAccess(Map<String, String> tags, boolean denied, JsonNode when) {
    long conditions = when.valueStream().filter(condition -> !condition.isNull()).count();
    if (conditions == 0) {
      tags.put("access", denied ? "no" : "yes");
    } else if (conditions == 1 && when.path("heading").isTextual() && denied) {
      tags.put("oneway", "yes");
    } else if (conditions == 1
        && when.path("mode").valueStream().anyMatch(mode -> mode.asText().equals("foot"))) {
      tags.put("foot", denied ? "no" : "yes");
    } else if (conditions == 1
        && when.path("recognized").valueStream().anyMatch(as -> as.asText().equals("as_private"))) {
      tags.put("access", "private");
    }
  }
}
