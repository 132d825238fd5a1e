package io.freshspot.city.social;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Gives ids dense numbers. A slot holds an id's hash beside its number, so that a probe reads no id
 * but the right one, and growing reads none.
 */
public final class IdTable {
  public static final int UNKNOWN = -1;

  private final IntArrayList free = new IntArrayList();

  /** The hash in the high half and one more than the number in the low, or 0. */
  private long[] slots = new long[64];

  private String[] ids = new String[0];
  private int limit;

  /** Storing what was loaded keeps the compiler from dropping the loads. */
  @SuppressWarnings("UnusedVariable")
  private long loaded;

  private static int hash(String id) {
    return HashCommon.mix(id.hashCode());
  }

  /** The id's number, or {@link #UNKNOWN}. */
  public int find(String id) {
    return (int) slots[slotOf(id)] - 1;
  }

  /** Where the id is, or else the empty slot where it belongs. */
  private int slotOf(String id) {
    int hash = hash(id);
    int mask = slots.length - 1;
    int slot = hash & mask;
    while (slots[slot] != 0
        && ((int) (slots[slot] >>> 32) != hash || !ids[(int) slots[slot] - 1].equals(id))) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  /**
   * Finds the ids of a list from an index on, as many as there are numbers to fill. Each pass takes
   * every id one load further, so that their cache misses overlap.
   */
  public void findAll(List<String> some, int start, int[] numbers) {
    int mask = slots.length - 1;
    long sum = 0;
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = hash(some.get(start + i));
    }
    for (int hash : numbers) {
      sum += slots[hash & mask];
    }
    for (int i = 0; i < numbers.length; i++) {
      int slot = numbers[i] & mask;
      while (slots[slot] != 0 && (int) (slots[slot] >>> 32) != numbers[i]) {
        slot = (slot + 1) & mask;
      }
      numbers[i] = (int) slots[slot] - 1;
    }
    String[] found = new String[numbers.length];
    for (int i = 0; i < numbers.length; i++) {
      found[i] = numbers[i] == UNKNOWN ? "" : ids[numbers[i]];
    }
    for (String id : found) {
      sum += id.length();
    }
    for (int i = 0; i < numbers.length; i++) {
      if (numbers[i] != UNKNOWN && !found[i].equals(some.get(start + i))) {
        numbers[i] = find(some.get(start + i));
      }
    }
    loaded = sum;
  }

  /** Numbers an id that has no number. */
  public int add(String id) {
    int number = free.isEmpty() ? limit++ : free.popInt();
    if (number == ids.length) {
      ids = Arrays.copyOf(ids, number + number / 2 + 64);
    }
    if (2 * limit > slots.length) {
      grow();
    }
    ids[number] = id;
    insert(((long) hash(id) << 32) | (number + 1));
    return number;
  }

  private void grow() {
    long[] old = slots;
    slots = new long[2 * old.length];
    for (long entry : old) {
      if (entry != 0) {
        insert(entry);
      }
    }
  }

  private void insert(long entry) {
    int mask = slots.length - 1;
    int slot = (int) (entry >>> 32) & mask;
    while (slots[slot] != 0) {
      slot = (slot + 1) & mask;
    }
    slots[slot] = entry;
  }

  /** Frees a number for another id. */
  public void remove(int number) {
    int mask = slots.length - 1;
    int gap = slotOf(ids[number]);
    slots[gap] = 0;
    // The entries behind it may have probed past the gap.
    for (int slot = (gap + 1) & mask; slots[slot] != 0; slot = (slot + 1) & mask) {
      long entry = slots[slot];
      slots[slot] = 0;
      insert(entry);
    }
    ids[number] = "";
    free.add(number);
  }

  /** Every number is below this. */
  public int limit() {
    return limit;
  }

  public String id(int number) {
    return ids[number];
  }
}
