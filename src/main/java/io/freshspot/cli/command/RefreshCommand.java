package io.freshspot.cli.command;

import io.freshspot.cli.config.UsageException;
import io.freshspot.cli.option.ClusterOptions;
import io.freshspot.cli.option.Converters;
import io.freshspot.cli.option.RegionOptions;
import io.freshspot.cli.output.ResultOutput;
import io.freshspot.cli.output.SelectionPrinters;
import io.freshspot.client.Regions;
import io.freshspot.client.Selections;
import io.freshspot.client.Sender;
import io.freshspot.wire.Cluster;
import io.freshspot.wire.ClusterException;
import io.freshspot.wire.Drain;
import io.freshspot.wire.avro.ClockKind;
import io.freshspot.wire.avro.Region;
import io.freshspot.wire.avro.Selection;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "refresh",
    sortOptions = false,
    description = {
      "Have a region select now, and print the answer.",
      "First waits until the service has read what was sent to it."
    })
public final class RefreshCommand implements Runnable {
  @Parameters(paramLabel = "REGION", description = "The region's id.")
  private String id = "";

  @Option(
      names = "--at",
      paramLabel = "TIME",
      converter = Converters.Moment.class,
      description = "The moment that a region with a manual clock takes as now.")
  private @Nullable Instant at;

  @Option(
      names = "--timeout",
      paramLabel = "SPAN",
      defaultValue = "60s",
      converter = Converters.Span.class,
      description = "How long to wait for the service, each time (default: ${DEFAULT-VALUE}).")
  private Duration timeout = Duration.ZERO;

  @Mixin private ClusterOptions clusterOptions = new ClusterOptions();
  @Mixin private ResultOutput output = new ResultOutput();

  @Override
  public void run() {
    Cluster cluster = clusterOptions.connect();
    Region region =
        new Regions(cluster, RegionOptions::checkLimits)
            .find(id)
            .orElseThrow(() -> new UsageException("there is no region '" + id + "'"));
    boolean manual = region.getClock() == ClockKind.MANUAL;
    if (at != null && !manual) {
      throw new UsageException("--at is for a manual clock, but " + id + " follows the wall clock");
    }
    try (Sender sender = new Sender(cluster);
        Drain drain = new Drain(cluster);
        Selections selections = new Selections(cluster, id)) {
      if (!drain.await(timeout)) {
        throw new ClusterException("the service has not read its topics in time; is it running?");
      }
      selections.history(earlier -> {});
      Instant moment = at != null ? at : Instant.now().truncatedTo(ChronoUnit.MILLIS);
      sender.refresh(id, moment);
      sender.flush();
      Optional<Selection> answer =
          selections.await(timeout, next -> !manual || next.getTime().equals(moment));
      SelectionPrinters.inFull(output)
          .accept(
              answer.orElseThrow(() -> new ClusterException("the service did not answer in time")));
    }
  }
}
