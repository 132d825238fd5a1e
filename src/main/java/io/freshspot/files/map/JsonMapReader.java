package io.freshspot.files.map;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.freshspot.files.source.LenientJson;
import io.freshspot.files.source.OpenFile;
import io.freshspot.files.source.ParserReadLimit;
import java.io.IOException;
import java.io.Reader;
import java.util.Set;
import java.util.function.ObjLongConsumer;

/** Streams a map in JSON, holding one GeoJSON feature or one OSM element at a time. */
public final class JsonMapReader {
  private static final int MAX_FEATURE_CHARS = 32_000_000;
  private static final Set<String> FEATURE_KEYS =
      Set.of("type", "properties", "geometry", "geometries", "coordinates");

  private final ObjectMapper mapper = new ObjectMapper();
  private final OpenFile content;
  private final ParserReadLimit readLimit;
  private final JsonParser json;
  private final WaySplitter ways;
  private final GeoJsonLines geoJson = new GeoJsonLines();
  private String system = "";

  private JsonMapReader(OpenFile content) throws IOException {
    this.content = content;
    readLimit = new ParserReadLimit(new WithoutSeparators(content.text()), MAX_FEATURE_CHARS);
    json = LenientJson.FACTORY.createParser(readLimit);
    ways = new WaySplitter(content);
  }

  public static RoadSegments read(OpenFile content) throws IOException {
    content.reporting().found("format", "GeoJSON");
    JsonMapReader map = new JsonMapReader(content);
    // One feature to a line is GeoJSON too, so there may be many values at the top.
    for (JsonToken token = map.json.nextToken(); token != null; token = map.json.nextToken()) {
      if (token == JsonToken.START_ARRAY) {
        map.eachItem(map.geoJson::add);
      } else if (token == JsonToken.START_OBJECT) {
        map.topObject();
      }
    }
    map.geoJson.addTo(map.ways, Projection.named(map.system, content), content.reporting());
    return map.ways.toNetwork();
  }

  private void topObject() throws IOException {
    long line = line();
    ObjectNode feature = mapper.createObjectNode();
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      boolean array = json.nextToken() == JsonToken.START_ARRAY;
      if (array && key.equals("features")) {
        eachItem(geoJson::add);
      } else if (array && key.equals("elements")) {
        content.reporting().found("format", "OSM JSON");
        eachItem((element, unused) -> OsmJsonReader.add(element, ways));
      } else if (key.equals("crs")) {
        JsonNode crs = value().path("properties");
        system = crs.has("code") ? "EPSG:" + crs.path("code").asText() : crs.path("name").asText();
      } else if (key.equals("remark")) {
        OsmJsonReader.checkRemark(value().asText(), content.source());
      } else if (FEATURE_KEYS.contains(key)) {
        feature.set(key, value());
      } else {
        json.skipChildren();
      }
    }
    if (feature.has("geometry") || feature.has("geometries") || feature.has("coordinates")) {
      content.reporting().row(line, () -> geoJson.add(feature, line));
    }
    readLimit.rearm();
  }

  private void eachItem(ObjLongConsumer<JsonNode> reader) throws IOException {
    while (json.nextToken() != JsonToken.END_ARRAY) {
      long line = line();
      JsonNode item = value();
      content.reporting().row(line, () -> reader.accept(item, line));
      readLimit.rearm();
    }
  }

  private JsonNode value() throws IOException {
    return mapper.readTree(json);
  }

  private long line() {
    return json.currentTokenLocation().getLineNr();
  }

  /**
   * Turns the record separators of a text sequence (RFC 8142) into spaces. Jackson passes over them
   * only in the middle of its buffer.
   */
  private static final class WithoutSeparators extends Reader {
    private final Reader text;

    WithoutSeparators(Reader text) {
      this.text = text;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      int count = text.read(buffer, offset, length);
      for (int i = offset; i < offset + count; i++) {
        buffer[i] = buffer[i] == '\u001e' ? ' ' : buffer[i];
      }
      return count;
    }

    @Override
    public void close() throws IOException {
      text.close();
    }
  }
}
