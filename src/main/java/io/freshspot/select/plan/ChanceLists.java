package io.freshspot.select.plan;

import java.util.Arrays;

/**
 * Each junction's chances as a linked list within shared arrays, falling, with one entry for each
 * different chance.
 */
final class ChanceLists implements ChancesByJunction {
  /** The entry that ends every list. Its chance is 0, and all others' are higher. */
  private static final int END = 0;

  private final int[] first;
  private double[] chances = new double[64];
  private int[] counts = new int[chances.length];
  private int[] next = new int[chances.length];
  private int used = 1;
  private int firstFree = END;
  private long steps;

  ChanceLists(int junctions) {
    first = new int[junctions];
  }

  @Override
  public long takeSteps() {
    long taken = steps;
    steps = 0;
    return taken;
  }

  @Override
  public double best(int junction) {
    return chances[first[junction]];
  }

  @Override
  public long maskIfEmpty(int junction) {
    return (first[junction] - 1L) >> 63;
  }

  @Override
  public int count(int junction) {
    int count = 0;
    for (int entry = first[junction]; entry != END; entry = next[entry]) {
      count += counts[entry];
      steps += next[entry] == END ? 0 : 1;
    }
    return count;
  }

  @Override
  public int count(int junction, double chance) {
    int entry = after(junction, lastAbove(junction, chance));
    return chances[entry] == chance ? counts[entry] : 0;
  }

  @Override
  public void add(int junction, double chance) {
    int before = lastAbove(junction, chance);
    int entry = after(junction, before);
    if (chances[entry] != chance) {
      int added = allocate();
      chances[added] = chance;
      next[added] = entry;
      link(junction, before, added);
      entry = added;
    }
    counts[entry]++;
  }

  @Override
  public void remove(int junction, double chance) {
    int before = lastAbove(junction, chance);
    int entry = after(junction, before);
    if (--counts[entry] == 0) {
      link(junction, before, next[entry]);
      next[entry] = firstFree;
      firstFree = entry;
    }
  }

  /** The last entry with a higher chance, or {@link #END} if there is none. */
  private int lastAbove(int junction, double chance) {
    int last = END;
    for (int entry = first[junction]; chances[entry] > chance; entry = next[entry]) {
      last = entry;
      steps++;
    }
    return last;
  }

  private int after(int junction, int before) {
    return before == END ? first[junction] : next[before];
  }

  private void link(int junction, int before, int entry) {
    if (before == END) {
      first[junction] = entry;
    } else {
      next[before] = entry;
    }
  }

  private int allocate() {
    if (firstFree != END) {
      int entry = firstFree;
      firstFree = next[entry];
      return entry;
    }
    if (used == chances.length) {
      chances = Arrays.copyOf(chances, 2 * used);
      counts = Arrays.copyOf(counts, 2 * used);
      next = Arrays.copyOf(next, 2 * used);
    }
    return used++;
  }
}
