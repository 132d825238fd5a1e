package io.freshspot.internal;

import java.util.Arrays;
import java.util.Optional;

/** Reads comma-separated numbers, as flags and query parameters give them. */
public final class NumberLists {
  private NumberLists() {}

  /** The numbers, or nothing unless the text is exactly so many of them. */
  public static Optional<double[]> parse(String text, int count) {
    try {
      double[] numbers =
          Arrays.stream(text.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
      return numbers.length == count ? Optional.of(numbers) : Optional.empty();
    } catch (NumberFormatException e) {
      return Optional.empty();
    }
  }
}
