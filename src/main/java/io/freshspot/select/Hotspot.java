package io.freshspot.select;

import io.freshspot.city.Junction;
import java.util.List;

/**
 * A user who is asked to broadcast.
 *
 * @param gain what she adds to the hotspots listed before her
 * @param path the junctions that she visits, starting with her own
 */
public record Hotspot(String user, double gain, List<Junction> path) {
  public Hotspot {
    path = List.copyOf(path);
  }
}
