package io.freshspot.select.plan;

/** A multiset of chances at each junction. Annealing changes these millions of times. */
sealed interface ChancesByJunction permits ChanceLists, CertainCounts {
  /** Adds a chance above 0. */
  void add(int junction, double chance);

  /** Removes a chance that was added. */
  void remove(int junction, double chance);

  /** 0 if the junction has none. */
  double best(int junction);

  int count(int junction);

  int count(int junction, double chance);

  /** All ones if the junction has no chance, and else 0. */
  long maskIfEmpty(int junction);

  /** The work done since the last call, beyond one step for each operation. */
  long takeSteps();
}
