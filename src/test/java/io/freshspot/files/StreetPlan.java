package io.freshspot.files;

import static java.util.stream.Collectors.joining;

import io.freshspot.city.Geo;
import io.freshspot.city.Junction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;

/**
 * Ways drawn in whole metres east and north of a corner. Ways that name the same point meet there.
 */
final class StreetPlan {
  private static final double METERS_PER_DEGREE = Math.toRadians(Geo.EARTH_RADIUS_METERS);

  private record Point(int x, int y) {}

  private record Way(List<Point> points, List<String[]> tags) {}

  private final List<Way> ways = new ArrayList<>();
  private final double lat;
  private final double lon;
  private final double turn;

  StreetPlan() {
    this(48.85, 2.35, 0);
  }

  /** A plan anywhere on Earth, turned by an angle in radians. */
  StreetPlan(double lat, double lon, double turn) {
    this.lat = lat;
    this.lon = lon;
    this.turn = turn;
  }

  /** Takes tags such as "highway=footway,bridge=yes", and then each point's x and y. */
  StreetPlan way(String tags, int... xy) {
    List<Point> points = new ArrayList<>();
    for (int i = 0; i < xy.length; i += 2) {
      points.add(new Point(xy[i], xy[i + 1]));
    }
    ways.add(new Way(points, Arrays.stream(tags.split(",")).map(tag -> tag.split("=")).toList()));
    return this;
  }

  /**
   * Streets 100 m apart, so many each way, with a sidewalk of these tags 8 m to either side. Those
   * meet each other and the streets at every crossing.
   */
  StreetPlan downtown(int streets, String sidewalkTags) {
    for (int line = 0; line < streets; line++) {
      for (int side : new int[] {0, -8, 8}) {
        int[] east = new int[6 * streets];
        int[] north = new int[east.length];
        for (int i = 0; i < 3 * streets; i++) {
          east[2 * i] = 100 * (i / 3) + 8 * (i % 3 - 1);
          east[2 * i + 1] = 100 * line + side;
          north[2 * i] = east[2 * i + 1];
          north[2 * i + 1] = east[2 * i];
        }
        way(side == 0 ? "highway=residential,name=Street " + line : sidewalkTags, east);
        way(side == 0 ? "highway=residential,name=Avenue " + line : sidewalkTags, north);
      }
    }
    return this;
  }

  StreetPlan shuffled(Random random) {
    Collections.shuffle(ways, random);
    return this;
  }

  /** The node at a point. */
  Junction at(int x, int y) {
    double north = (x * Math.sin(turn) + y * Math.cos(turn)) / METERS_PER_DEGREE;
    double east =
        (x * Math.cos(turn) - y * Math.sin(turn))
            / METERS_PER_DEGREE
            / Math.cos(Math.toRadians(lat));
    return new Junction(
        String.valueOf((x + 10_000L) * 100_000 + y + 10_000),
        Math.rint((lat + north) * 1e7) / 1e7,
        Math.rint((lon + east) * 1e7) / 1e7);
  }

  private Junction at(Point point) {
    return at(point.x, point.y);
  }

  String xml() {
    Set<String> nodes = new LinkedHashSet<>();
    StringBuilder text = new StringBuilder();
    for (Way way : ways) {
      text.append("<way id='1'>");
      for (Point point : way.points) {
        Junction node = at(point);
        nodes.add(
            String.format(
                Locale.ROOT,
                "<node id='%s' lat='%.7f' lon='%.7f'/>",
                node.id(),
                node.lat(),
                node.lon()));
        text.append("<nd ref='" + node.id() + "'/>");
      }
      way.tags.forEach(tag -> text.append("<tag k='" + tag[0] + "' v='" + tag[1] + "'/>"));
      text.append("</way>\n");
    }
    return "<osm>" + String.join("\n", nodes) + text + "</osm>";
  }

  String geoJson() {
    return ways.stream()
        .map(
            way ->
                "{\"type\":\"Feature\",\"properties\":"
                    + way.tags.stream()
                        .map(tag -> '"' + tag[0] + "\":\"" + tag[1] + '"')
                        .collect(joining(",", "{", "}"))
                    + ",\"geometry\":{\"type\":\"LineString\",\"coordinates\":"
                    + way.points.stream()
                        .map(this::at)
                        .map(node -> List.of(node.lon(), node.lat()))
                        .toList()
                    + "}}")
        .collect(joining("\n"));
  }

  /** As OSMnx saves a graph that it has not simplified, with both directions. */
  String graphMl() {
    Set<String> nodes = new LinkedHashSet<>();
    StringBuilder edges = new StringBuilder();
    for (Way way : ways) {
      String data =
          way.tags.stream()
              .map(tag -> "<data key='" + tag[0] + "'>" + tag[1] + "</data>")
              .collect(joining());
      for (int i = 0; i < way.points.size(); i++) {
        Junction node = at(way.points.get(i));
        nodes.add(
            "<node id='%s'><data key='x'>%s</data><data key='y'>%s</data></node>"
                .formatted(node.id(), node.lon(), node.lat()));
        for (int other = i - 1; other <= i + 1; other += 2) {
          if (other >= 0 && other < way.points.size()) {
            edges.append(
                "<edge source='%s' target='%s'>%s</edge>"
                    .formatted(node.id(), at(way.points.get(other)).id(), data));
          }
        }
      }
    }
    return "<graphml><graph>" + String.join("\n", nodes) + edges + "</graph></graphml>";
  }
}
