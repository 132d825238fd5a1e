package io.freshspot.city.social;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * Many small unordered lists of ints. Each keeps its size in its own first element, so that reading
 * a list costs one cache miss.
 */
public final class IntLists {
  private static final int[] EMPTY = {0};

  private int[][] lists = new int[0][];

  public IntLists(int count) {
    grow(count);
  }

  /** Makes room for this many lists. */
  public void grow(int count) {
    int old = lists.length;
    lists = Arrays.copyOf(lists, count);
    Arrays.fill(lists, old, count, EMPTY);
  }

  /** How many lists there is room for. */
  public int count() {
    return lists.length;
  }

  /** Moves each list to a new number, or drops it where that is negative. */
  public void renumber(IntUnaryOperator numbers, int count) {
    int[][] old = lists;
    lists = new int[count][];
    Arrays.fill(lists, EMPTY);
    for (int list = 0; list < old.length; list++) {
      int number = numbers.applyAsInt(list);
      if (number >= 0) {
        lists[number] = old[list];
      }
    }
  }

  /** The list itself, to read only: its members are at 1 to {@code [0]}, both included. */
  public int[] raw(int list) {
    return lists[list];
  }

  public int size(int list) {
    return lists[list][0];
  }

  public boolean contains(int list, int value) {
    return indexOf(lists[list], value) > 0;
  }

  /** Short lists grow by a cache line, because each new array costs the collector a scan. */
  public void add(int list, int value) {
    int[] members = lists[list];
    if (members[0] + 1 == members.length) {
      int length = members.length;
      members = Arrays.copyOf(members, length + Math.max(length / 2, length == 1 ? 11 : 16));
      lists[list] = members;
    }
    members[++members[0]] = value;
  }

  /** Removes a value that is in the list. */
  public void remove(int list, int value) {
    int[] members = lists[list];
    members[indexOf(members, value)] = members[members[0]];
    if (--members[0] < members.length / 4) {
      lists[list] = members[0] == 0 ? EMPTY : Arrays.copyOf(members, members.length / 2);
    }
  }

  private static int indexOf(int[] members, int value) {
    int i = members[0];
    while (i > 0 && members[i] != value) {
      i--;
    }
    return i;
  }
}
