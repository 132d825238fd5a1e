package io.freshspot.stream.regions;

import io.freshspot.city.Junction;
import io.freshspot.internal.BoundingBox;
import java.util.List;

/**
 * Where a region's asks may lead. A check-in anywhere else takes its user out of the region, which
 * would withdraw the ask that she is following.
 *
 * @param taken the bounds of the regions that come before this one where they overlap
 */
record AskArea(BoundingBox bounds, List<BoundingBox> taken) {
  boolean contains(Junction junction) {
    return bounds.contains(junction.lat(), junction.lon())
        && taken.stream().noneMatch(box -> box.contains(junction.lat(), junction.lon()));
  }
}
