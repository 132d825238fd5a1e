package io.freshspot.web;

import com.uber.h3core.util.LatLng;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadValues;
import java.util.List;

/** A patch of the map, with the mean value and freshness of the roads that touch its junctions. */
final class ValuedArea {
  private final List<LatLng> corners;
  private double sum;
  private double freshnessSum;
  private int roads;

  ValuedArea(List<LatLng> corners) {
    this.corners = corners;
  }

  void add(RoadValues values, int junction) {
    RoadMap map = values.map();
    for (int link = map.firstLink(junction); link < map.firstLink(junction + 1); link++) {
      sum += values.value(map.linkRoad(link));
      freshnessSum += values.freshness(map.linkRoad(link));
      roads++;
    }
  }

  List<LatLng> corners() {
    return corners;
  }

  /** NaN if no road touches it, as none touches a lone cell. */
  double value() {
    return sum / roads;
  }

  /** 0 if no road touches it. */
  double freshness() {
    return freshnessSum / Math.max(1, roads);
  }
}
