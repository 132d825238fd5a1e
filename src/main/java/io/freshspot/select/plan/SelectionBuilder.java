package io.freshspot.select.plan;

import io.freshspot.city.Junction;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadValues;
import io.freshspot.select.Hotspot;
import io.freshspot.select.Selection;
import io.freshspot.select.paths.Assignment;
import io.freshspot.select.paths.Route;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Lists hotspots with what each adds to those before her. It uses the city's own values, not the
 * search's rounded ones, and looks only at the roads that are sensed.
 */
public final class SelectionBuilder {
  private final RoadValues values;
  private final int audience;
  private final Int2DoubleMap bestChance = new Int2DoubleOpenHashMap();
  private final List<Hotspot> hotspots = new ArrayList<>();
  private double total;

  /** Starts with these hotspots. */
  public SelectionBuilder(RoadValues values, List<Assignment> first) {
    this.values = values;
    audience = Math.max(1, values.users());
    first.forEach(this::add);
  }

  public void add(Assignment hotspot) {
    RoadMap map = values.map();
    double chance = hotspot.route().chance();
    List<Junction> stops = new ArrayList<>();
    double worth = 0;
    for (int junction : hotspot.route().junctions()) {
      stops.add(map.junction(junction));
      for (int link = map.firstLink(junction); link < map.firstLink(junction + 1); link++) {
        int road = map.linkRoad(link);
        if (chance > bestChance.get(road)) {
          worth += values.worth(road) * (chance - bestChance.put(road, chance));
        }
      }
    }
    hotspots.add(new Hotspot(hotspot.user(), worth / audience, stops, chance));
    total += worth;
  }

  /** The route without the junctions at its end that would add nothing to the hotspots so far. */
  Route usefulPart(Route route) {
    int length = route.junctions().length;
    while (length > 1 && !addsAt(route, length - 1)) {
      length--;
    }
    return new Route(Arrays.copyOf(route.junctions(), length), route.chance());
  }

  private boolean addsAt(Route route, int index) {
    RoadMap map = values.map();
    IntList before = IntArrayList.wrap(route.junctions(), index);
    int junction = route.junctions()[index];
    return IntStream.range(map.firstLink(junction), map.firstLink(junction + 1))
        .filter(link -> !before.contains(map.linkEnd(link)))
        .map(map::linkRoad)
        .anyMatch(road -> values.worth(road) > 0 && route.chance() > bestChance.get(road));
  }

  /** The welfare if so much worth, summed over the users, were added to the hotspots so far. */
  public double welfareWith(double worth) {
    return values.baseline() + (total + worth) / audience;
  }

  /** The selection, when no other is better. */
  public Selection buildOptimal() {
    return build(welfareWith(0));
  }

  /** The selection, given a welfare that no other exceeds. */
  public Selection build(double upperBound) {
    double welfare = welfareWith(0);
    return new Selection(
        values.users(), values.baseline(), welfare, Math.max(welfare, upperBound), hotspots);
  }
}
