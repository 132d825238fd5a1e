package io.freshspot.select.paths;

/** A path's junctions, and the weight of the roads that it senses. Ordered by that weight alone. */
@SuppressWarnings("ArrayRecordComponent")
public // Never compared for equality, and made in hot loops.
record ScoredPath(int[] junctions, long score) implements Comparable<ScoredPath> {
  @Override
  public int compareTo(ScoredPath other) {
    return Long.compare(score, other.score);
  }
}
