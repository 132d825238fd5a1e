package io.freshspot.files;

import com.google.protobuf.ByteString;
import crosby.binary.Fileformat;
import crosby.binary.Osmformat;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A small piece of OpenStreetMap that can be written in each format. */
final class OsmExtract {
  private record Way(Map<String, String> tags, List<Integer> nodes) {}

  private final List<Way> ways = new ArrayList<>();
  private final Set<Integer> missing = new HashSet<>();

  /** Node n lies on a grid with ten to a row. */
  static double lat(int node) {
    return (480_000 + node / 10 * 10) / 1e4;
  }

  static double lon(int node) {
    return (-20_000 + node % 10 * 10) / 1e4;
  }

  OsmExtract street(Integer... nodes) {
    return way("highway=residential", nodes);
  }

  /** The tags are like "highway=path foot=no". */
  OsmExtract way(String tags, Integer... nodes) {
    ways.add(
        new Way(
            Stream.of(tags.split(" ", -1))
                .map(tag -> tag.split("=", -1))
                .collect(Collectors.toMap(tag -> tag[0], tag -> tag[1])),
            List.of(nodes)));
    return this;
  }

  OsmExtract without(int node) {
    missing.add(node);
    return this;
  }

  private List<Integer> nodes() {
    return ways.stream()
        .flatMap(way -> way.nodes.stream())
        .filter(n -> !missing.contains(n))
        .distinct()
        .toList();
  }

  String xml() {
    StringBuilder xml =
        new StringBuilder("<?xml version='1.0' encoding='UTF-8'?>\n<osm version='0.6'>\n");
    // The ways come first, as Overpass gives them.
    for (Way way : ways) {
      xml.append("<way id='1'>");
      way.nodes.forEach(n -> xml.append("<nd ref='" + n + "'/>"));
      way.tags.forEach((k, v) -> xml.append("<tag k='" + k + "' v='" + v + "'/>"));
      xml.append("</way>\n");
    }
    nodes()
        .forEach(
            n -> xml.append("<node id='%s' lat='%s' lon='%s'/>\n".formatted(n, lat(n), lon(n))));
    return xml + "</osm>\n";
  }

  String overpassJson() {
    return Stream.concat(
            ways.stream()
                .map(
                    way ->
                        "{\"type\":\"way\",\"nodes\":"
                            + way.nodes
                            + ",\"tags\":"
                            + json(way.tags)
                            + "}"),
            nodes().stream()
                .map(
                    n ->
                        "{\"type\":\"node\",\"id\":%s,\"lat\":%s,\"lon\":%s}"
                            .formatted(n, lat(n), lon(n))))
        .collect(Collectors.joining(",\n", "{\"version\":0.6,\"elements\":[", "]}"));
  }

  String geoJson() {
    return features()
        .collect(Collectors.joining(",\n", "{\"type\":\"FeatureCollection\",\"features\":[", "]}"));
  }

  Stream<String> features() {
    return ways.stream()
        .map(
            way ->
                "{\"type\":\"Feature\",\"properties\":%s,\"geometry\":{\"type\":\"LineString\",\"coordinates\":%s}}"
                    .formatted(
                        json(way.tags),
                        way.nodes.stream().map(n -> List.of(lon(n), lat(n))).toList()));
  }

  private static String json(Map<String, String> tags) {
    return tags.entrySet().stream()
        .map(tag -> "\"" + tag.getKey() + "\":\"" + tag.getValue() + "\"")
        .collect(Collectors.joining(",", "{", "}"));
  }

  /** An edge for each step of each highway in each direction. */
  String graphMl() {
    StringBuilder xml =
        new StringBuilder("<graphml xmlns='http://graphml.graphdrawing.org/xmlns'>\n");
    Stream.of("x", "y", "highway", "crs", "simplified")
        .forEach(key -> xml.append("<key id='d" + key + "' attr.name='" + key + "'/>\n"));
    xml.append("<graph edgedefault='directed'>\n");
    for (int n : nodes()) {
      xml.append(
          "<node id='%s'><data key='dy'>%s</data><data key='dx'>%s</data></node>\n"
              .formatted(n, lat(n), lon(n)));
    }
    for (Way way : ways) {
      for (int i = 1; way.tags.containsKey("highway") && i < way.nodes.size(); i++) {
        for (int back = 0; back <= 1; back++) {
          xml.append(
              "<edge source='%s' target='%s'><data key='dhighway'>%s</data></edge>\n"
                  .formatted(
                      way.nodes.get(i - back),
                      way.nodes.get(i - 1 + back),
                      way.tags.get("highway")));
        }
      }
    }
    return xml + "<data key='dcrs'>epsg:4326</data></graph></graphml>\n";
  }

  byte[] pbf() {
    List<String> strings = new ArrayList<>(List.of(""));
    var group = Osmformat.PrimitiveGroup.newBuilder();
    for (Way way : ways) {
      var built = group.addWaysBuilder().setId(1);
      for (int i = 0; i < way.nodes.size(); i++) {
        built.addRefs(way.nodes.get(i) - (i == 0 ? 0L : way.nodes.get(i - 1)));
      }
      way.tags.forEach(
          (k, v) -> {
            built.addKeys(strings.size()).addVals(strings.size() + 1);
            strings.addAll(List.of(k, v));
          });
    }
    nodes()
        .forEach(
            n ->
                group
                    .addNodesBuilder()
                    .setId(n)
                    .setLat(Math.round(lat(n) * 1e7))
                    .setLon(Math.round(lon(n) * 1e7)));
    var data = Osmformat.PrimitiveBlock.newBuilder().addPrimitivegroup(group);
    strings.forEach(text -> data.getStringtableBuilder().addS(ByteString.copyFromUtf8(text)));
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    block(
        "OSMHeader",
        Osmformat.HeaderBlock.newBuilder()
            .addRequiredFeatures("OsmSchema-V0.6")
            .build()
            .toByteString(),
        file);
    block("OSMData", data.build().toByteString(), file);
    return file.toByteArray();
  }

  private static void block(String type, ByteString content, ByteArrayOutputStream file) {
    byte[] blob = Fileformat.Blob.newBuilder().setRaw(content).build().toByteArray();
    byte[] header =
        Fileformat.BlobHeader.newBuilder()
            .setType(type)
            .setDatasize(blob.length)
            .build()
            .toByteArray();
    file.writeBytes(ByteBuffer.allocate(Integer.BYTES).putInt(header.length).array());
    file.writeBytes(header);
    file.writeBytes(blob);
  }
}
