package io.freshspot.select.paths;

/** A path's junctions, and the chance that its user walks it. */
@SuppressWarnings("ArrayRecordComponent") // Never compared for equality, and made in hot loops.
public record Route(int[] junctions, double chance) {
  /** Senses nothing. */
  public static final Route NONE = new Route(new int[0], 0);

  /** A route that has only its start so far. */
  public static Route from(int start, double chance) {
    return new Route(new int[] {start}, chance);
  }

  public int start() {
    return junctions[0];
  }

  public boolean isEmpty() {
    return junctions.length == 0;
  }
}
