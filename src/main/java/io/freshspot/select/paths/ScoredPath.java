package io.freshspot.select.paths;

/** A route, and the weight of the roads that it senses. Ordered by that weight alone. */
public record ScoredPath(Route route, long score) implements Comparable<ScoredPath> {
  @Override
  public int compareTo(ScoredPath other) {
    return Long.compare(score, other.score);
  }
}
