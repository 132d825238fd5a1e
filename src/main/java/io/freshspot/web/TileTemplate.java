package io.freshspot.web;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the URL template of the map's background tiles. */
final class TileTemplate {
  /** Leaflet fills in these fields, and {@code {s}} as the first label of the host. */
  private static final Pattern TEMPLATE =
      Pattern.compile(
          "(https?://(?:\\{s}\\.)?[\\w.-]+(?::\\d{1,5})?)/(?:[\\p{Graph}&&[^{}]]|\\{(?:[zxyr]|-y)})+");

  private TileTemplate() {}

  static void check(String template) {
    origin(template);
  }

  /** Where the tiles come from, as a source in a content security policy. */
  static String origin(String template) {
    Matcher parts = TEMPLATE.matcher(template);
    if (!parts.matches()
        || !Stream.of("{z}", "{x}", "y}").allMatch(field -> template.contains(field))) {
      throw new IllegalArgumentException(
          "map.tile.url must look like https://tiles.example.org/{z}/{x}/{y}.png");
    }
    return parts.group(1).replace("{s}", "*");
  }
}
