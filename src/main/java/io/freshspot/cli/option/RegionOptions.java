package io.freshspot.cli.option;

import io.freshspot.city.RoadMap;
import io.freshspot.city.Sharing;
import io.freshspot.client.Bounds;
import io.freshspot.select.Algorithm;
import io.freshspot.select.Goal;
import io.freshspot.wire.avro.MapKind;
import io.freshspot.wire.avro.Region;
import io.freshspot.wire.avro.SourceWeights;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that describe a region. What is not given is left as it was. */
public final class RegionOptions {
  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--roads",
      paramLabel = "MAP",
      description =
          "A folder with nodes.csv and roads.csv, or an OSM, PBF, GeoJSON or GraphML file. Without"
              + " a map, one is grown from H3 cells.")
  private @Nullable Path roads;

  @Option(
      names = "--bounds",
      paramLabel = "S,W,N,E",
      converter = Converters.Box.class,
      description = "The region's box in degrees (default: the map's, padded by 250 m).")
  private @Nullable Bounds bounds;

  @Mixin private GoalOptions goalOptions = new GoalOptions();

  @Option(
      names = "--stickiness",
      paramLabel = "SHARE",
      description =
          "The share of gain that may be given up to keep the same hotspots, 0 to 1 (default:"
              + " ${DEFAULT-VALUE}).")
  private double stickiness = Goal.DEFAULT_STICKINESS;

  @Option(
      names = "--fresh",
      paramLabel = "SPAN",
      converter = Converters.Span.class,
      description =
          "How long a check-in keeps its user present, such as 90m or 30d (default: 6h; 30d in replay and backtest).")
  private @Nullable Duration fresh;

  @Option(
      names = "--cell-resolution",
      paramLabel = "N",
      description = "The H3 resolution of a region without a map, 0 to 15 (default: 9).")
  private @Nullable Integer cellResolution;

  @Option(
      names = "--half-life",
      paramLabel = "SPAN",
      converter = Converters.SpanOrZero.class,
      description =
          "Remember what was broadcast, fading by half in this time, such as 3d (default: 0, off).")
  private @Nullable Duration halfLife;

  @Option(
      names = "--ask",
      paramLabel = "SPAN",
      converter = Converters.SpanOrZero.class,
      description =
          "Ask each hotspot for one path, with this long to get further, and learn who answers (default: 0, off).")
  private @Nullable Duration ask;

  @Option(
      names = "--rest",
      paramLabel = "SPAN",
      converter = Converters.SpanOrZero.class,
      description = "How long a user is left alone after her ask ends (default: 0).")
  private @Nullable Duration rest;

  @Option(
      names = "--opt-in",
      negatable = true,
      description = "Pick only users whose profile says eligible: true.")
  private @Nullable Boolean optIn;

  @Option(
      names = "--anonymous",
      negatable = true,
      description =
          "Broadcast the junction and a random name in place of a user's position and id.")
  private @Nullable Boolean anonymous;

  @Option(
      names = "--max-accuracy",
      paramLabel = "METRES",
      description = "Ignore check-ins with a larger accuracyMeters (default: 0, off).")
  private @Nullable Double maxAccuracy;

  /** Refuses settings past the selection's limits with an {@link IllegalArgumentException}. */
  @SuppressWarnings("CheckReturnValue") // The constructors do the checking.
  public static void checkLimits(Region region) {
    SourceWeights weights = region.getSourceWeights();
    Algorithm algorithm = Algorithm.parse(region.getAlgorithm());
    new Goal(
        region.getK(),
        region.getHops(),
        1,
        algorithm,
        region.getStickiness(),
        region.getWalkMeters());
    new Sharing(
        region.getSocialHops(),
        weights.getOwn(),
        weights.getFriend(),
        weights.getBroadcast(),
        region.getNearbyMeters());
  }

  /** Whether any of these flags was given. */
  public boolean anyGiven() {
    return command.mixins().values().stream()
        .filter(mixin -> mixin.userObject() instanceof RegionOptions)
        .flatMap(mixin -> mixin.options().stream())
        .anyMatch(option -> given(option.longestName()));
  }

  /** Whether the flags say where the region lies. */
  public boolean place() {
    return roads != null || bounds != null;
  }

  /** Reads the map, if there is one, but only after the flags have proved sound. */
  public Optional<RoadMap> map(FileOptions files) {
    applySettings(Region.newBuilder());
    boolean walks = goalOptions.goal(1, stickiness).walks();
    return Optional.ofNullable(roads).map(path -> files.map(path, walks));
  }

  /**
   * The map for a region that may exist. One that keeps its walks keeps a simplified map, so the
   * file is then read again.
   */
  public Optional<RoadMap> mapFor(
      Optional<Region> existing, Optional<RoadMap> read, FileOptions files) {
    boolean keepsWalks =
        !given("--walk") && existing.filter(old -> old.getWalkMeters() > 0).isPresent();
    if (!keepsWalks
        || roads == null
        || !Files.isRegularFile(roads)
        || !files.simplifiesForWalks(roads)) {
      return read;
    }
    command
        .commandLine()
        .getErr()
        .println(
            "The region has walks, so its map is simplified; --no-simplify keeps it as it is.");
    return Optional.of(files.map(roads, true));
  }

  public void apply(Region.Builder region, Optional<RoadMap> map) {
    applySettings(region);
    map.ifPresent(found -> Bounds.around(found).applyTo(region).setMap(MapKind.ROADS));
    if (bounds != null) {
      bounds.applyTo(region);
    }
  }

  private void applySettings(Region.Builder region) {
    Goal goal = goalOptions.goal(1, stickiness);
    Sharing sharing = goalOptions.sharing();
    if (given("--k")) {
      region.setK(goal.k());
    }
    if (given("--hops")) {
      region.setHops(goal.hops());
    }
    if (given("--walk")) {
      region.setWalkMeters(goal.walkMeters());
    }
    if (given("--nearby")) {
      region.setNearbyMeters(sharing.nearbyMeters());
    }
    if (given("--algorithm")) {
      region.setAlgorithm(goal.algorithm().label());
    }
    if (given("--stickiness")) {
      region.setStickiness(stickiness);
    }
    if (given("--social-hops")) {
      region.setSocialHops(sharing.socialHops());
    }
    if (given("--source-weights")) {
      region.setSourceWeights(
          new SourceWeights(sharing.own(), sharing.friend(), sharing.broadcast()));
    }
    if (fresh != null) {
      region.setFreshSeconds(fresh.toSeconds());
    }
    if (halfLife != null) {
      region.setHalfLifeSeconds(halfLife.toSeconds());
    }
    if (ask != null) {
      region.setAskSeconds(ask.toSeconds());
    }
    if (rest != null) {
      region.setRestSeconds(rest.toSeconds());
    }
    if (optIn != null) {
      region.setOptIn(optIn);
    }
    if (anonymous != null) {
      region.setAnonymous(anonymous);
    }
    if (maxAccuracy != null) {
      region.setMaxAccuracyMeters(maxAccuracy);
    }
    if (cellResolution != null) {
      region.setCellResolution(cellResolution);
    }
  }

  private boolean given(String option) {
    return command.commandLine().getParseResult().hasMatchedOption(option);
  }
}
