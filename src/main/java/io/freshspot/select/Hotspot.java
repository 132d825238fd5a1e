package io.freshspot.select;

import io.freshspot.city.Junction;
import java.util.List;

/**
 * A user who is asked to broadcast.
 *
 * @param gain what she adds to the hotspots listed before her
 * @param path the junctions that she visits, starting with her own
 * @param chance how likely she is to do as asked, from 0 to 1
 */
public record Hotspot(String user, double gain, List<Junction> path, double chance) {
  public Hotspot {
    path = List.copyOf(path);
  }

  /** A hotspot who is sure to do as asked. */
  public Hotspot(String user, double gain, List<Junction> path) {
    this(user, gain, path, 1);
  }
}
