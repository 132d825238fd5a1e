package io.freshspot.select.plan;

import io.freshspot.city.City;
import io.freshspot.city.Ids;
import io.freshspot.city.Junction;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadValues;
import io.freshspot.select.Hotspot;
import io.freshspot.select.paths.Assignment;
import io.freshspot.select.paths.Route;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * Decides which open asks a selection keeps. Unlike {@link Ranking} it needs no {@link Plan}, and
 * so no pass over the map.
 */
public final class OpenAsks {
  private record Loss(int ask, double worth) {}

  private final RoadValues values;
  private final List<Assignment> asks;
  private final Int2ObjectMap<IntList> asksByRoad = new Int2ObjectOpenHashMap<>();
  private final BitSet dropped = new BitSet();

  private OpenAsks(RoadValues values, List<Assignment> asks) {
    this.values = values;
    this.asks = asks;
    for (int ask = 0; ask < asks.size(); ask++) {
      for (int road : roadsOf(ask)) {
        asksByRoad.computeIfAbsent(road, unused -> new IntArrayList()).add(ask);
      }
    }
  }

  /** At most k of the asks, in their order and at today's chances. Those missed least go. */
  public static List<Assignment> keep(City city, List<Hotspot> open, int k) {
    List<Assignment> asks = open.stream().map(hotspot -> onMap(city, hotspot)).toList();
    return asks.size() <= k ? asks : new OpenAsks(city.values(), asks).strongest(k);
  }

  private static Assignment onMap(City city, Hotspot hotspot) {
    int[] path = hotspot.path().stream().mapToInt(stop -> number(city.map(), stop)).toArray();
    return new Assignment(hotspot.user(), new Route(path, city.chanceOf(hotspot.user())));
  }

  private static int number(RoadMap map, Junction stop) {
    int junction = map.find(stop.id());
    if (junction == RoadMap.NONE) {
      throw new IllegalArgumentException(
          "an open ask leads through junction " + stop.id() + ", which is not on the map");
    }
    return junction;
  }

  /** A loss only rises as others go, so only the least one is worked out again. */
  private List<Assignment> strongest(int k) {
    PriorityQueue<Loss> queue =
        new PriorityQueue<>(
            Comparator.comparingDouble(Loss::worth)
                .thenComparing(loss -> asks.get(loss.ask()).user(), Ids.ORDER.reversed()));
    IntStream.range(0, asks.size()).mapToObj(this::loss).forEach(queue::add);
    while (queue.size() > k) {
      Loss known = queue.remove();
      Loss now = loss(known.ask());
      if (now.worth() > known.worth()) {
        queue.add(now);
      } else {
        dropped.set(now.ask());
      }
    }
    return queue.stream().map(Loss::ask).sorted().map(asks::get).toList();
  }

  private Loss loss(int ask) {
    double worth = 0;
    for (int road : roadsOf(ask)) {
      double others = 0;
      for (int other : asksByRoad.get(road)) {
        others = other == ask || dropped.get(other) ? others : Math.max(others, chance(other));
      }
      worth += values.worth(road) * Math.max(0, chance(ask) - others);
    }
    return new Loss(ask, worth);
  }

  private double chance(int ask) {
    return asks.get(ask).route().chance();
  }

  private int[] roadsOf(int ask) {
    RoadMap map = values.map();
    return Arrays.stream(asks.get(ask).route().junctions())
        .flatMap(junction -> IntStream.range(map.firstLink(junction), map.firstLink(junction + 1)))
        .map(map::linkRoad)
        .distinct()
        .toArray();
  }
}
