package io.freshspot.cli.command;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.freshspot.city.City;
import io.freshspot.city.Junction;
import io.freshspot.cli.option.FileOptions;
import io.freshspot.cli.option.GoalOptions;
import io.freshspot.cli.output.HotspotTable;
import io.freshspot.cli.output.ResultOutput;
import io.freshspot.select.Goal;
import io.freshspot.select.Hotspot;
import io.freshspot.select.Selection;
import io.freshspot.select.Selector;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "solve",
    description = "Print one selection for a city folder, without Kafka.",
    footer = "%nExample: freshspot solve my-city --k 20 --hops 2")
@SuppressWarnings("NullAway.Init")
public final class SolveCommand implements Callable<Integer> {
  static final String CITY_FOLDER =
      "A folder with roads.csv, users.csv and friendships.csv, and optionally interests.csv and"
          + " nodes.csv.";

  @Parameters(
      paramLabel = "CITY",
      description =
          CITY_FOLDER + " It may also have freshness.csv, and a chance column in users.csv.")
  private Path folder;

  @Mixin private GoalOptions options;

  @Option(
      names = "--augment",
      paramLabel = "N",
      description =
          "The most paths that one user starts, 1 to "
              + Goal.MAX_AUGMENT
              + " (default: ${DEFAULT-VALUE}).")
  private int augment = 1;

  @Mixin private FileOptions files;
  @Mixin private ResultOutput output;

  @Override
  public Integer call() throws IOException {
    Goal goal = options.goal(augment, 0);
    City city = files.city(folder, options.sharing());
    Selection selection = new Selector().select(city, goal, List.of());
    if (output.wantsTable()) {
      output.print(HotspotTable.lines(selection, output.width()));
    } else {
      output.printJson(toJson(selection, city.hasChances()));
    }
    return 0;
  }

  /** Written field by field, as loading Avro or a data binder would take longer than solving. */
  private static String toJson(Selection selection, boolean withChances) throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
      json.writeStartObject();
      json.writeNumberField("users", selection.users());
      json.writeNumberField("baseline", selection.baseline());
      json.writeNumberField("welfare", selection.welfare());
      json.writeNumberField("upperBound", selection.upperBound());
      json.writeArrayFieldStart("hotspots");
      for (Hotspot hotspot : selection.hotspots()) {
        write(hotspot, withChances, json);
      }
      json.writeEndArray();
      json.writeEndObject();
    }
    return text.toString();
  }

  private static void write(Hotspot hotspot, boolean withChance, JsonGenerator json)
      throws IOException {
    json.writeStartObject();
    json.writeStringField("user", hotspot.user());
    json.writeNumberField("gain", hotspot.gain());
    if (withChance) {
      json.writeNumberField("chance", hotspot.chance());
    }
    json.writeArrayFieldStart("path");
    for (Junction stop : hotspot.path()) {
      json.writeStartObject();
      json.writeStringField("node", stop.id());
      json.writeObjectField("lat", stop.placed() ? stop.lat() : null);
      json.writeObjectField("lon", stop.placed() ? stop.lon() : null);
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeEndObject();
  }
}
