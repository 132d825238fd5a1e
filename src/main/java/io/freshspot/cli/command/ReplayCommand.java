package io.freshspot.cli.command;

import io.freshspot.city.RoadMap;
import io.freshspot.cli.config.UsageException;
import io.freshspot.cli.option.Converters;
import io.freshspot.cli.option.EventFileOptions;
import io.freshspot.cli.option.RegionOptions;
import io.freshspot.cli.output.Console;
import io.freshspot.cli.output.EventProgress;
import io.freshspot.cli.output.ResultOutput;
import io.freshspot.cli.output.SelectionPrinters;
import io.freshspot.client.Bounds;
import io.freshspot.client.Regions;
import io.freshspot.client.Replay;
import io.freshspot.client.Screen;
import io.freshspot.client.Sender;
import io.freshspot.client.Timeline;
import io.freshspot.files.Landing;
import io.freshspot.wire.Validation;
import io.freshspot.wire.avro.ClockKind;
import io.freshspot.wire.avro.MapKind;
import io.freshspot.wire.avro.Region;
import io.freshspot.wire.avro.Selection;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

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
  private static final String REGION = "replay";
  private static final Duration DEFAULT_FRESH = Duration.ofDays(30);

  @Mixin private EventFileOptions files = new EventFileOptions();

  @Option(
      names = "--until",
      paramLabel = "TIME",
      converter = Converters.Moment.class,
      description =
          "The moment of the last selection, such as 2010-06-01T08:00:00Z (default: the last"
              + " check-in).")
  private @Nullable Instant until;

  @Option(
      names = "--every",
      paramLabel = "SPAN",
      converter = Converters.Span.class,
      description = "Select at each step of this length, such as 1d, both ends included.")
  private @Nullable Duration every;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      converter = Converters.Moment.class,
      description = "The moment of the first step (default: the first check-in).")
  private @Nullable Instant from;

  @Mixin private RegionOptions regionOptions = new RegionOptions();
  @Mixin private ResultOutput output = new ResultOutput();
  @Mixin private Console console = new Console();

  @Override
  public Integer call() throws IOException {
    checkFlags();
    Optional<RoadMap> map = regionOptions.map(files.options());
    Region region = region(map);
    try (Timeline timeline = new Timeline()) {
      Screen read = read(timeline, region, map);
      Instant last = Objects.requireNonNullElse(until, read.last());
      Instant first = every == null ? last : Objects.requireNonNullElse(from, read.first());
      if (first.isAfter(last)) {
        throw new UsageException("the first step, " + first + ", is after the last, " + last);
      }
      Selection end = play(timeline, region, map, steps(first, last, every));
      if (end.getUsers() == 0) {
        console.say(
            "Nobody is present at %s. The check-ins run from %s to %s; see --until and --fresh."
                .formatted(last, read.first(), read.last()));
      }
    }
    return 0;
  }

  private void checkFlags() {
    if (!files.hasCheckIns()) {
      throw new UsageException("replay needs --checkins FILE");
    }
    if (from != null && every == null) {
      throw new UsageException("--from needs --every, such as --every 1d");
    }
    requirePast("--from", from);
    requirePast("--until", until);
    files.checkNames();
  }

  private static void requirePast(String flag, @Nullable Instant moment) {
    Instant latest = Instant.now().plus(Validation.MAX_AHEAD);
    if (moment != null && (moment.isBefore(Validation.EARLIEST_TIME) || moment.isAfter(latest))) {
      throw new UsageException(flag + " is " + moment + ", but must lie between 1971 and now");
    }
  }

  private Region region(Optional<RoadMap> map) {
    Region.Builder draft =
        Bounds.WORLD
            .applyTo(Region.newBuilder())
            .setId(REGION)
            .setMap(MapKind.CELLS)
            .setClock(ClockKind.MANUAL)
            .setFreshSeconds(DEFAULT_FRESH.toSeconds());
    regionOptions.apply(draft, map);
    Region region = draft.build();
    Validation.check(region, System.currentTimeMillis());
    return region;
  }

  private Screen read(Timeline timeline, Region region, Optional<RoadMap> map) {
    Landing landing =
        map.map(Landing::new).orElseGet(() -> new Landing(Bounds.of(region)::contains));
    Screen read = files.read(timeline, Validation.EARLIEST_TIME, landing, console);
    if (read.checkIns() == 0) {
      throw new UsageException("--checkins holds no usable check-in");
    }
    if (landing.problem().isPresent()) {
      throw new UsageException(landing.problem().get());
    }
    console.say(
        "Replaying %s check-ins and %s friendship rows."
            .formatted(read.checkIns(), read.friendships()));
    return read;
  }

  /** Both ends are included, even if the last step is then a short one. */
  public static Iterable<Instant> steps(Instant first, Instant last, @Nullable Duration every) {
    return () ->
        Stream.concat(
                every == null
                    ? Stream.empty()
                    : Stream.iterate(first, last::isAfter, moment -> moment.plus(every)),
                Stream.of(last))
            .iterator();
  }

  private Selection play(
      Timeline timeline, Region region, Optional<RoadMap> map, Iterable<Instant> steps)
      throws IOException {
    try (OwnedResources resources = new OwnedResources()) {
      ReplayEngine engine = ReplayEngine.start(resources);
      Sender sender = resources.own(() -> new Sender(engine.cluster()));
      Regions regions = new Regions(engine.cluster(), RegionOptions::checkLimits);
      new RegionChange(regions, sender, console).put(region, map, true);
      EventProgress progress = new EventProgress(sender, timeline.size(), console);
      try (Replay replay = new Replay(engine.cluster(), sender, REGION, engine, console::say)) {
        replay.awaitRegion();
        Consumer<Selection> printer =
            every == null
                ? SelectionPrinters.inFull(output)
                : SelectionPrinters.oneLineEach(output, List.of(REGION));
        Selection selection = null;
        for (Instant moment : steps) {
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
