package io.freshspot.testing;

import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** Runs a check on many seeded random cases, and names the seed that fails. */
public final class Seeds {
  private Seeds() {}

  public static void check(int count, Consumer<Random> property) {
    for (int seed = 0; seed < count; seed++) {
      try {
        // Scrambled, because Random's first draws from neighbouring seeds are alike.
        property.accept(new Random(new SplittableRandom(seed).nextLong()));
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("seed " + seed + ": " + e.getMessage(), e);
      }
    }
  }
}
