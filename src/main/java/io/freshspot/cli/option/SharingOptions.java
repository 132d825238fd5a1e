package io.freshspot.cli.option;

import io.freshspot.city.Sharing;
import io.freshspot.internal.NumberLists;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options that say how news travels among users. */
public final class SharingOptions {
  @Spec(Spec.Target.MIXEE)
  @SuppressWarnings("NullAway.Init") // picocli sets it.
  private CommandSpec command;

  @Option(
      names = "--social-hops",
      paramLabel = "N",
      description =
          "How many friendships away a user still hears of a road, 0 to "
              + Sharing.MAX_SOCIAL_HOPS
              + " (default: ${DEFAULT-VALUE}).")
  private int socialHops = Sharing.DEFAULT.socialHops();

  @Option(
      names = "--source-weights",
      paramLabel = "OWN,FRIEND,BROADCAST",
      description =
          "What a road is worth to a user who senses it, hears of it from a friend, or is told by a"
              + " hotspot (default: ${DEFAULT-VALUE}).")
  private String sourceWeights = "1,1,1";

  public Sharing sharing() {
    try {
      double[] weights = weights();
      return new Sharing(socialHops, weights[0], weights[1], weights[2]);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(command.commandLine(), e.getMessage(), e);
    }
  }

  private double[] weights() {

    String expected =
        "--source-weights is '" + sourceWeights + "', but must be three numbers, such as 1,0.5,1";
    return NumberLists.parse(sourceWeights, 3)
        .orElseThrow(() -> new IllegalArgumentException(expected));
  }
}
