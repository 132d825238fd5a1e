package io.freshspot.select.paths;

import org.jspecify.annotations.Nullable;

/**
 * Searches the complete paths from a start: the simple ones that cannot go on within the {@link
 * PathLimit}. A path's score is the weight of the roads that it senses, at its chance.
 *
 * <p>The search reads the weights as they change. One may rise above its value at the last {@link
 * #refresh}, or above its worth if there was none, only if a refresh follows.
 */
public sealed interface PathSearch permits HopSearch, WalkSearch {
  /** Takes the paths that a search finds. */
  interface Visitor {
    /** Returns the score that further paths must exceed. */
    long found(ScoredPath path);
  }

  /**
   * Spends this budget from now on.
   *
   * @param searches about how many hard searches it has to last for
   */
  void charge(Budget budget, int searches);

  /** Fits the pruning to today's weights, for paths from the area's centres alone. */
  void refresh(Neighbourhood area);

  /** A score that no path from this start exceeds at this chance. */
  long ceiling(int start, double chance);

  /**
   * The best path that begins with this route. With too little budget it is still a complete path,
   * and usually a good one.
   */
  default ScoredPath best(Route prefix) {
    return best(prefix, 0);
  }

  /** The same, except that it may be any complete path if none scores at least so much. */
  ScoredPath best(Route prefix, long least);

  /**
   * Hands over the paths that begin with this route and score above a floor. If the budget is
   * exhausted afterwards, any may have been missed.
   *
   * @return a ceiling on those that were passed over to save work, if one may lie above the floor
   */
  @Nullable PathCeiling explore(Route prefix, long above, Visitor visitor);
}
