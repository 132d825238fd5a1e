package io.freshspot.stream.index;

import io.freshspot.city.Junction;
import io.freshspot.city.MapPatch;
import io.freshspot.city.RoadChange;
import io.freshspot.city.RoadDetails;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadName;
import it.unimi.dsi.fastutil.objects.Object2ObjectLinkedOpenHashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The latest change of each of a region's roads, and the map that they amount to: that of {@link
 * RoadChange#toMap}, restricted to an area. After a few changes the last map is patched. Not
 * thread-safe, but the maps are immutable.
 */
public final class RoadIndex {
  /** In the order of arrival, in which they also lie in memory and are often nearly sorted. */
  private final Map<String, JunctionRoads> ends = new Object2ObjectLinkedOpenHashMap<>();

  /** The roads that changed since {@link #map} was made. */
  private final Set<RoadName> changed = new HashSet<>();

  private RoadMap map = RoadMap.builder().build();
  private boolean needsRebuild;
  private @Nullable Predicate<Junction> area;

  /** Replaces whatever was put for this road, even if that was later. */
  public void put(RoadChange latest) {
    JunctionRoads from = end(latest.from());
    JunctionRoads to = end(latest.to());
    RoadChange old = from.changeTo(to);
    if (latest.equals(old)) {
      return;
    }
    if (old != null) {
      from.remove(to);
      to.remove(from);
    }
    RoadChange compact =
        new RoadChange(
            from.shared(latest.from()),
            to.shared(latest.to()),
            latest.weight(),
            latest.removed(),
            latest.time(),
            RoadDetails.NONE.equals(latest.details()) ? RoadDetails.NONE : latest.details());
    from.add(compact);
    if (!to.equals(from)) {
      to.add(compact);
    }
    noteChange(compact);
  }

  private JunctionRoads end(Junction junction) {
    JunctionRoads end = ends.get(junction.id());
    if (end == null) {
      end = new JunctionRoads(junction);
      ends.put(junction.id(), end);
    }
    return end;
  }

  /** Forgets a road altogether, so that it no longer says where its ends lie. */
  public void remove(RoadName name) {
    RoadChange old = find(name);
    if (old != null) {
      JunctionRoads from = known(name.from());
      JunctionRoads to = known(name.to());
      from.remove(to);
      to.remove(from);
      noteChange(old);
    }
  }

  private @Nullable RoadChange find(RoadName name) {
    JunctionRoads from = ends.get(name.from());
    JunctionRoads to = ends.get(name.to());
    return from == null || to == null ? null : from.changeTo(to);
  }

  /** An end stays until the map after its last road was removed. */
  private JunctionRoads known(String id) {
    return Objects.requireNonNull(ends.get(id));
  }

  private void noteChange(RoadChange change) {
    if (!needsRebuild) {
      changed.add(change.name());
      needsRebuild = !MapPatch.pays(map, changed.size());
    }
  }

  /** Keeps only the roads whose two ends pass a test, or with null all. This costs a new map. */
  public void limitTo(@Nullable Predicate<Junction> kept) {
    needsRebuild |= !Objects.equals(area, kept);
    area = kept;
  }

  /** The current map. It is the same instance for as long as nothing changes. */
  public RoadMap map() {
    if (needsRebuild) {
      map = rebuild();
    } else if (!changed.isEmpty()) {
      map = patch();
    }
    needsRebuild = false;
    changed.clear();
    return map;
  }

  private RoadMap rebuild() {
    ends.values().removeIf(end -> end.size() == 0);
    ends.values().forEach(end -> end.settle(area));
    RoadMap.Builder builder = RoadMap.builder();
    for (JunctionRoads from : ends.values()) {
      for (int i = 0; i < from.size(); i++) {
        RoadChange road = from.change(i);
        if (road.from().id().equals(from.place().id())) {
          JunctionRoads to = known(road.to().id());
          if (isOnMap(road, from, to)) {
            builder.road(from.place(), to.place(), road.weight(), road.details());
          }
        }
      }
    }
    return builder.build();
  }

  private static boolean isOnMap(RoadChange road, JunctionRoads from, JunctionRoads to) {
    return !road.removed() && from.isInArea() && to.isInArea();
  }

  private RoadMap patch() {
    for (JunctionRoads end : endsOfChangedRoads()) {
      if (end.settle(area)) {
        // It may have entered or left the area, and its roads with it.
        IntStream.range(0, end.size()).forEach(i -> changed.add(end.change(i).name()));
      }
    }
    MapPatch patch = new MapPatch(map);
    changed.forEach(name -> patchRoad(name, patch));
    for (JunctionRoads end : endsOfChangedRoads()) {
      if (hasRoadOnMap(end)) {
        patch.junction(end.place());
      } else {
        patch.removeJunction(end.place().id());
      }
      if (end.size() == 0) {
        ends.remove(end.place().id());
      }
    }
    return patch.build();
  }

  private Set<JunctionRoads> endsOfChangedRoads() {
    Set<JunctionRoads> found = new HashSet<>();
    for (RoadName name : changed) {
      found.add(known(name.from()));
      found.add(known(name.to()));
    }
    return found;
  }

  private void patchRoad(RoadName name, MapPatch patch) {
    patch.removeRoad(name);
    RoadChange road = find(name);
    if (road != null) {
      JunctionRoads from = known(road.from().id());
      JunctionRoads to = known(road.to().id());
      if (isOnMap(road, from, to)) {
        patch.road(from.place(), to.place(), road.weight(), road.details());
      }
    }
  }

  private boolean hasRoadOnMap(JunctionRoads end) {
    return IntStream.range(0, end.size())
        .mapToObj(end::change)
        .anyMatch(road -> isOnMap(road, end, known(end.farId(road))));
  }
}
