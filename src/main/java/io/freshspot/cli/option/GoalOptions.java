package io.freshspot.cli.option;

import io.freshspot.city.Sharing;
import io.freshspot.select.Algorithm;
import io.freshspot.select.Goal;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options that say what to select. A value past its limit is a usage error that names it. */
public final class GoalOptions {
  @Spec(Spec.Target.MIXEE)
  @SuppressWarnings("NullAway.Init") // picocli sets it.
  private CommandSpec command;

  @Option(
      names = "--k",
      paramLabel = "N",
      description = "The most hotspots, 1 to " + Goal.MAX_K + " (default: ${DEFAULT-VALUE}).")
  private int k = 10;

  @Option(
      names = "--hops",
      paramLabel = "N",
      description =
          "Roads that each hotspot walks, 0 to "
              + Goal.MAX_HOPS
              + "; k * (hops + 1) is at most "
              + Goal.MAX_STOPS
              + " (default: ${DEFAULT-VALUE}).")
  private int hops = 0;

  @Option(
      names = "--walk",
      paramLabel = "METRES",
      description =
          "The longest walk, in place of --hops, up to "
              + Goal.MAX_WALK_METERS
              + "; k * walk is at most "
              + Goal.MAX_TOTAL_WALK_METERS
              + " (default: 0, off).")
  private double walk = 0;

  @Option(
      names = "--nearby",
      paramLabel = "METRES",
      description =
          "Users without interests want only the roads this near, up to "
              + Sharing.MAX_NEARBY_METERS
              + " (default: 0, all roads).")
  private double nearby = 0;

  @Option(
      names = "--algorithm",
      paramLabel = "NAME",
      description = "best, gus, gps, adjusted-gps or set-cover (default: ${DEFAULT-VALUE}).")
  private String algorithm = Algorithm.BEST.label();

  @Mixin private SharingOptions sharing = new SharingOptions();

  /** The goal, with the values that only some commands take. */
  public Goal goal(int augment, double stickiness) {
    try {
      return new Goal(k, hops, augment, Algorithm.parse(algorithm), stickiness, walk);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(command.commandLine(), e.getMessage(), e);
    }
  }

  public Sharing sharing() {
    try {
      return sharing.sharing().withNearby(nearby);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(command.commandLine(), e.getMessage(), e);
    }
  }
}
