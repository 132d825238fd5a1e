package io.freshspot.select.plan;

/** Where every chance is 1, a count for each junction is enough, and quicker than a list. */
final class CertainCounts implements ChancesByJunction {
  private final int[] counts;

  CertainCounts(int junctions) {
    counts = new int[junctions];
  }

  @Override
  public void add(int junction, double chance) {
    counts[junction]++;
  }

  @Override
  public void remove(int junction, double chance) {
    counts[junction]--;
  }

  @Override
  public double best(int junction) {
    return counts[junction] > 0 ? 1 : 0;
  }

  @Override
  public int count(int junction) {
    return counts[junction];
  }

  @Override
  public int count(int junction, double chance) {
    return counts[junction];
  }

  @Override
  public long maskIfEmpty(int junction) {
    return (counts[junction] - 1L) >> 63;
  }

  @Override
  public long takeSteps() {
    return 0;
  }
}
