package io.freshspot.select.paths;

/** Upper bounds on what paths can sense. They stay valid while the roads' weights only fall. */
public sealed interface Lookahead permits HopLookahead, WalkLookahead {
  /** The most that a whole path from this start senses. */
  long from(int start, double chance);

  /** The work that working out the bounds takes. */
  long steps();

  /** A search that prunes with these bounds until it is refreshed. */
  PathSearch newSearch(Problem problem, long[] weight, Budget budget);
}
