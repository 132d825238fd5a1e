package io.freshspot.cli.command;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.freshspot.city.City;
import io.freshspot.cli.option.FileOptions;
import io.freshspot.cli.option.SharingOptions;
import io.freshspot.files.CityFolder;
import io.freshspot.paper.Experiment;
import io.freshspot.paper.RatioPlot;
import io.freshspot.paper.RatioTable;
import io.freshspot.select.Algorithm;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "evaluate",
    description = "Run the paper's experiment on a city folder: a table and a plot against k.",
    footer = {
      "",
      "rho1 and rho2 divide a welfare by the paper's estimate of the best, and may exceed 1.",
      "certified is the share of the best possible gain that 'best' is proven to reach."
    })
@SuppressWarnings("NullAway.Init")
public final class EvaluateCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "CITY", description = SolveCommand.CITY_FOLDER)
  private Path folder;

  @Option(
      names = "--k",
      paramLabel = "N",
      description = "The largest k, unless there are fewer users (default: ${DEFAULT-VALUE}).")
  private int mostK = 35;

  @Option(
      names = "--hops",
      paramLabel = "N",
      description = "Roads that each hotspot walks for rho2 (default: ${DEFAULT-VALUE}).")
  private int hops = 2;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "Where to write the SVG plot (default: ${DEFAULT-VALUE}).")
  private Path plot = Path.of("evaluation.svg");

  @Option(names = "--json", description = "Print each row as a line of JSON.")
  private boolean json;

  @Mixin private SharingOptions sharing;
  @Mixin private FileOptions files;

  @Override
  public Integer call() throws IOException {
    Experiment.requireWithinLimits(mostK, hops);
    City city = CityFolder.readWithoutFreshnessOrChances(files.source(folder), sharing.sharing());
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    if (!Algorithm.ADJUSTED_GPS.appliesTo(city)) {
      err.println("adjusted-gps is left out, as it needs an eligible user at every junction.");
    }
    Experiment experiment = new Experiment(city, hops);
    List<Experiment.Row> rows = new ArrayList<>();
    for (int k : range(Math.max(1, Math.min(mostK, city.values().users())))) {
      Experiment.Row row = experiment.measure(k);
      if (rows.isEmpty() && !json) {
        out.println(RatioTable.heading(row, hops));
      }
      out.println(json ? toJson(row) : RatioTable.line(row));
      rows.add(row);
    }
    Files.writeString(plot, RatioPlot.draw(rows, hops));
    err.println("The plot is in " + plot);
    return 0;
  }

  /** Both ends, and the round numbers between. */
  private static int[] range(int most) {
    int step = RatioPlot.roundStep(most);
    return IntStream.rangeClosed(1, most)
        .filter(k -> k == 1 || k == most || k % step == 0)
        .toArray();
  }

  private static String toJson(Experiment.Row row) {
    ObjectNode line = JsonNodeFactory.instance.objectNode().put("k", row.k());
    ObjectNode standing = line.putObject("rho1");
    ObjectNode walking = line.putObject("rho2");
    row.standing().forEach((measure, ratio) -> standing.put(measure.key(), ratio));
    row.walking().forEach((measure, ratio) -> walking.put(measure.key(), ratio));
    return line.toString();
  }
}
