package io.freshspot.cli.command;

import io.freshspot.cli.option.HistoryOptions;
import io.freshspot.cli.option.RegionOptions;
import io.freshspot.cli.output.Console;
import io.freshspot.cli.output.EventProgress;
import io.freshspot.cli.output.ResultOutput;
import io.freshspot.cli.output.SelectionPrinters;
import io.freshspot.client.Regions;
import io.freshspot.client.Replay;
import io.freshspot.client.Sender;
import io.freshspot.client.Timeline;
import io.freshspot.wire.avro.Selection;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "replay",
    sortOptions = false,
    description = {
      "Stream files through a temporary Kafka and the service, and print selections.",
      "Each selection is as of its moment: later check-ins and friendships are held back."
    },
    footer = {
      "%nExamples:",
      "  freshspot replay --checkins c.tsv --friendships f.tsv --roads city.osm.pbf --k 10 --hops 2",
      "  freshspot replay --checkins c.tsv --friendships f.tsv --every 1d --from 2010-06-01"
    })
public final class ReplayCommand implements Callable<Integer> {
  @Mixin private HistoryOptions options = new HistoryOptions();

  @Mixin private ResultOutput output = new ResultOutput();
  @Mixin private Console console = new Console();

  @Override
  public Integer call() throws IOException {
    try (Timeline timeline = new Timeline()) {
      HistoryOptions.History history = options.read(timeline, null, console);
      if (play(timeline, history).getUsers() == 0) {
        console.say(history.whyNobodyIsPresent());
      }
    }
    return 0;
  }

  private Selection play(Timeline timeline, HistoryOptions.History history) throws IOException {
    String id = history.region().getId();
    try (OwnedResources resources = new OwnedResources()) {
      ReplayEngine engine = ReplayEngine.start(resources);
      Sender sender = resources.own(() -> new Sender(engine.cluster()));
      Regions regions = new Regions(engine.cluster(), RegionOptions::checkLimits);
      new RegionChange(regions, sender, console).put(history.region(), history.map(), true);
      EventProgress progress = new EventProgress(sender, timeline.size(), console);
      try (Replay replay = new Replay(engine.cluster(), sender, id, engine, console::say)) {
        replay.awaitRegion();
        Consumer<Selection> printer =
            history.every() == null
                ? SelectionPrinters.inFull(output)
                : SelectionPrinters.oneLineEach(output, List.of(id));
        Selection selection = null;
        for (Instant moment : history.steps()) {
          if (timeline.playUntil(moment, progress) > 0 || selection == null) {
            replay.awaitEvents();
          }
          selection = replay.selectAt(moment);
          printer.accept(selection);
        }
        return Objects.requireNonNull(selection);
      }
    }
  }
}
