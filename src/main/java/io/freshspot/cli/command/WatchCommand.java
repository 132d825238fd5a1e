package io.freshspot.cli.command;

import io.freshspot.cli.option.ClusterOptions;
import io.freshspot.cli.output.AskPrinter;
import io.freshspot.cli.output.Console;
import io.freshspot.cli.output.ResultOutput;
import io.freshspot.cli.output.SelectionPrinters;
import io.freshspot.client.AskReader;
import io.freshspot.client.Selections;
import io.freshspot.wire.avro.Ask;
import io.freshspot.wire.avro.Selection;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "watch",
    sortOptions = false,
    description = "Print each region's latest selection, and then the new ones as they appear.")
public final class WatchCommand implements Callable<Integer> {
  private static final Duration POLL = Duration.ofSeconds(1);

  @Option(names = "--region", paramLabel = "ID", description = "Only this region.")
  private @Nullable String region;

  @Option(
      names = "--asks",
      description = "Print asks instead: the latest of each user, and then every change.")
  private boolean asks;

  @Option(names = "--once", description = "Print what is there now, if anything, and exit.")
  private boolean once;

  @Option(
      names = "--from-beginning",
      description = "Start with every record that the topic still holds, not only the latest.")
  private boolean fromBeginning;

  @Mixin private ClusterOptions clusterOptions = new ClusterOptions();
  @Mixin private ResultOutput output = new ResultOutput();
  @Mixin private Console console = new Console();

  @Override
  public Integer call() throws InterruptedException {
    if (asks) {
      watchAsks();
    } else {
      watchSelections();
    }
    return 0;
  }

  private void awaitTopic(BooleanSupplier exists) throws InterruptedException {
    if (!once && !exists.getAsBoolean()) {
      console.say("Waiting for the service to create its topics.");
      while (!exists.getAsBoolean()) {
        Thread.sleep(POLL.toMillis());
      }
    }
  }

  private void watchAsks() throws InterruptedException {
    try (AskReader reader = new AskReader(clusterOptions.connect(), region)) {
      awaitTopic(reader::exist);
      Consumer<Ask> printer = AskPrinter.oneLineEach(output);
      if (fromBeginning) {
        reader.history(printer);
      } else {
        List<Ask> latest = reader.latest();
        latest.forEach(printer);
        if (latest.isEmpty()) {
          console.say("No ask yet. A region makes them once it is put with --ask SPAN.");
        }
      }
      while (!once) {
        reader.poll(POLL).forEach(printer);
      }
    }
  }

  private void watchSelections() throws InterruptedException {
    try (Selections selections = new Selections(clusterOptions.connect(), region)) {
      awaitTopic(selections::exist);
      Consumer<Selection> printer =
          fromBeginning ? printHistory(selections) : printLatest(selections);
      while (!once) {
        selections.poll(POLL).forEach(printer);
      }
    }
  }

  /** Gives the printer, so that later selections continue its table. */
  private Consumer<Selection> printHistory(Selections selections) {
    Consumer<Selection> printer = oneLineEach(List.of());
    selections.history(printer);
    return printer;
  }

  /** Gives the printer, so that later selections continue its table. */
  private Consumer<Selection> printLatest(Selections selections) {
    List<Selection> latest = selections.latest();
    Consumer<Selection> printer = once ? SelectionPrinters.inFull(output) : oneLineEach(latest);
    latest.forEach(printer);
    if (latest.isEmpty()) {
      console.say("No selection yet" + (region == null ? "." : " for " + region + "."));
    }
    return printer;
  }

  private Consumer<Selection> oneLineEach(List<Selection> known) {
    return SelectionPrinters.oneLineEach(
        output,
        region == null ? known.stream().map(Selection::getRegion).toList() : List.of(region));
  }
}
