package io.freshspot.select;

import static java.util.stream.Collectors.joining;

import io.freshspot.city.City;
import java.util.Arrays;

/** The ways of picking hotspots. */
public enum Algorithm {
  /** Greedy, then improved within a fixed amount of work; exact where the problem is small. */
  BEST("best"),

  /** The paper's Algorithm 1: greedy over users who stay where they are. */
  GUS("gus"),

  /** The paper's Algorithm 2: greedy over paths. */
  GPS("gps"),

  /** The paper's Algorithm 3, for cities with an eligible user at every junction. */
  ADJUSTED_GPS("adjusted-gps"),

  /** The paper's comparison: greedy on road weights, blind to friendships. */
  SET_COVER("set-cover");

  private final String label;

  Algorithm(String label) {
    this.label = label;
  }

  /** The name that users write. */
  public String label() {
    return label;
  }

  /** Whether it works on this city; if not, selecting throws {@link NotApplicableException}. */
  public boolean appliesTo(City city) {
    return this != ADJUSTED_GPS || AdjustedGps.emptyJunction(city).isEmpty();
  }

  /**
   * The algorithm with this label, in any case and with {@code _} for {@code -}.
   *
   * @throws IllegalArgumentException listing the labels, if it is none of them
   */
  public static Algorithm parse(String label) {
    for (Algorithm algorithm : values()) {
      if (algorithm.label.equalsIgnoreCase(label.replace('_', '-'))) {
        return algorithm;
      }
    }
    String labels = Arrays.stream(values()).map(Algorithm::label).collect(joining(", "));
    throw new IllegalArgumentException(
        "algorithm is '" + label + "', but must be one of " + labels);
  }
}
