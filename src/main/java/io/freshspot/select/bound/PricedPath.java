package io.freshspot.select.bound;

import io.freshspot.select.paths.PathCeiling;
import io.freshspot.select.paths.Route;
import io.freshspot.select.paths.ScoredPath;
import io.freshspot.select.paths.SensedRoads;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One of the k terms of the bound: a path, or a ceiling that stands for paths that were not
 * searched. Ordered by its score alone.
 *
 * @param route for a ceiling, the best path found, or else only its start
 */
record PricedPath(Route route, long score, @Nullable PathCeiling ceiling)
    implements Comparable<PricedPath> {
  PricedPath(ScoredPath path) {
    this(path.route(), path.score(), null);
  }

  /** Hands over each road as often as its price is in the score. */
  void forEachRoad(SensedRoads sensed, IntConsumer action) {
    if (ceiling == null) {
      sensed.forEach(route.junctions(), action);
    } else {
      Arrays.stream(ceiling.roads().get()).forEach(action);
    }
  }

  /** A complete path that scores well, until the prices change. */
  Route example() {
    return ceiling == null || route.junctions().length > 1 ? route : ceiling.example().get();
  }

  @Override
  public int compareTo(PricedPath other) {
    return Long.compare(score, other.score);
  }
}
