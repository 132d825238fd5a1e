package io.freshspot.cli.command;

import static java.util.Objects.requireNonNull;

import io.freshspot.cli.option.HistoryOptions;
import io.freshspot.cli.output.CellText;
import io.freshspot.cli.output.Console;
import io.freshspot.cli.output.FreshGainPlot;
import io.freshspot.cli.output.ResultOutput;
import io.freshspot.cli.output.ScorePrinter;
import io.freshspot.client.EventSink;
import io.freshspot.client.Timeline;
import io.freshspot.internal.SeededDraws;
import io.freshspot.stream.Backtest;
import io.freshspot.wire.avro.CheckIn;
import io.freshspot.wire.avro.Friendship;
import io.freshspot.wire.avro.Region;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "backtest",
    sortOptions = false,
    description = {
      "Play your history with simulated answers, under Freshspot and under three simple policies.",
      "Runs the service's own code for asks and selection, without Kafka. Fresh gain is the mean over the steps of what all walks so far, decayed, add to the welfare."
    },
    footer = {
      "%nExample:",
      "  freshspot backtest --checkins c.tsv --friendships f.tsv --roads city.osm.pbf --hops 2 \\",
      "    --fresh 7d --half-life 3d --ask 12h --people mixed"
    })
public final class BacktestCommand implements Callable<Integer> {
  private static final Duration DEFAULT_EVERY = Duration.ofDays(1);

  /** The half-life, in steps, by which a region without memory is scored. */
  private static final int DEFAULT_HALF_LIFE_STEPS = 3;

  /** How the simulated people answer. */
  enum People {
    KEEN,
    MIXED;

    /** The chance of walking when asked, for the person at this quantile of all. */
    double chance(double quantile) {
      if (this == KEEN) {
        return 1;
      }
      if (quantile < 0.2) {
        return 0.9;
      }
      return quantile < 0.4 ? 0.3 : 0.02;
    }
  }

  @Mixin private HistoryOptions options = new HistoryOptions();

  @Option(
      names = "--people",
      paramLabel = "KIND",
      description =
          "keen: everyone walks when asked. mixed (the default): a fifth do so 90%% of the time, a fifth 30%%, and the rest 2%%.")
  private People people = People.MIXED;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description =
          "Varies who answers, and the simple policies' paths (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description =
          "Where to write the SVG plot of fresh gain over time (default: ${DEFAULT-VALUE}).")
  private Path plot = Path.of("backtest.svg");

  @Mixin private ResultOutput output = new ResultOutput();
  @Mixin private Console console = new Console();

  @Override
  public Integer call() throws IOException {
    try (Timeline timeline = new Timeline()) {
      HistoryOptions.History history = options.read(timeline, DEFAULT_EVERY, console);
      Backtest backtest =
          new Backtest(
              history.region(),
              history.map().orElse(null),
              halfLife(history),
              user -> people.chance(SeededDraws.uniform(seed, user)),
              seed);
      List<Instant> moments = new ArrayList<>();
      for (Instant moment : history.steps()) {
        timeline.playUntil(moment, sinkInto(backtest));
        backtest.step(moment);
        moments.add(moment);
      }
      report(backtest.scores(), moments, history);
    }
    return 0;
  }

  private Duration halfLife(HistoryOptions.History history) {
    Region region = history.region();
    if (region.getAskSeconds() == 0) {
      console.say("Without --ask, Freshspot never learns who answers; try --ask 12h.");
    }
    if (region.getHalfLifeSeconds() > 0) {
      return Duration.ofSeconds(region.getHalfLifeSeconds());
    }
    Duration halfLife = requireNonNull(history.every()).multipliedBy(DEFAULT_HALF_LIFE_STEPS);
    console.say(
        "Without --half-life, Freshspot forgets what it told. Scoring with one of "
            + CellText.span(halfLife.toSeconds())
            + ".");
    return halfLife;
  }

  private static EventSink sinkInto(Backtest backtest) {
    return new EventSink() {
      @Override
      public void checkIn(CheckIn checkIn) {
        backtest.checkIn(checkIn);
      }

      @Override
      public void friendship(Friendship friendship) {
        backtest.friendship(friendship);
      }
    };
  }

  private void report(
      List<Backtest.Score> scores, List<Instant> moments, HistoryOptions.History history)
      throws IOException {
    String simulation =
        "The answers are simulated: %s people, seed %s."
            .formatted(people.name().toLowerCase(Locale.ROOT), seed);
    ScorePrinter.print(output, scores);
    console.say(simulation);
    if (scores.stream().allMatch(score -> score.asks() == 0)) {
      console.say(
          history.region().getOptIn()
              ? "With --opt-in nobody is asked, since the files hold no profiles."
              : history.whyNobodyIsPresent());
    }
    Files.writeString(plot, FreshGainPlot.draw(scores, moments, simulation));
    console.say("The plot is in " + plot);
  }
}
