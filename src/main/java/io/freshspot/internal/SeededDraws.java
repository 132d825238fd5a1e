package io.freshspot.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.SplittableRandom;
import java.util.UUID;

/** Random numbers that depend only on a seed and a name, and so not on the order of the draws. */
public final class SeededDraws {
  private SeededDraws() {}

  /** From 0 up to but not including 1. */
  public static double uniform(long seed, String name) {
    UUID hash = UUID.nameUUIDFromBytes((seed + "/" + name).getBytes(UTF_8));
    return new SplittableRandom(hash.getMostSignificantBits() ^ hash.getLeastSignificantBits())
        .nextDouble();
  }
}
