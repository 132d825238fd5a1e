package io.freshspot.web;

import io.freshspot.internal.BoundingBox;
import io.freshspot.internal.NumberLists;
import io.javalin.http.BadRequestResponse;
import java.util.Arrays;

/** The query parameter {@code bbox}, in GeoJSON's order: west, south, east, north. */
final class BboxParameter {
  private BboxParameter() {}

  /** A zoomed-out map may reach past the world's edges. */
  static BoundingBox parse(String text) {
    return NumberLists.parse(text, 4)
        .filter(edges -> Arrays.stream(edges).allMatch(Double::isFinite))
        .map(edges -> new BoundingBox(edges[1], edges[0], edges[3], edges[2]))
        .filter(box -> box.west() <= box.east() && box.south() <= box.north())
        .orElseThrow(() -> new BadRequestResponse("bbox must be west,south,east,north in degrees"));
  }

  static String format(BoundingBox box) {
    return box.west() + "," + box.south() + "," + box.east() + "," + box.north();
  }
}
