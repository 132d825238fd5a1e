package io.freshspot.city;

import java.util.Arrays;

/**
 * Many small unordered lists of ints. Each keeps its size in its own first element, so that reading
 * a list costs one cache miss.
 */
final class IntLists {
  private static final int[] EMPTY = {0};

  private int[][] lists = new int[0][];

  IntLists(int count) {
    grow(count);
  }

  /** Makes room for this many lists. */
  void grow(int count) {
    int old = lists.length;
    lists = Arrays.copyOf(lists, count);
    Arrays.fill(lists, old, count, EMPTY);
  }

  /** The list itself, to read only: its members are at 1 to {@code [0]}, both included. */
  int[] raw(int list) {
    return lists[list];
  }

  int size(int list) {
    return lists[list][0];
  }

  boolean contains(int list, int value) {
    return indexOf(lists[list], value) > 0;
  }

  void add(int list, int value) {
    int[] members = lists[list];
    if (members[0] + 1 == members.length) {
      members = Arrays.copyOf(members, members.length + members.length / 2 + 3);
      lists[list] = members;
    }
    members[++members[0]] = value;
  }

  /** Removes a value that is in the list. */
  void remove(int list, int value) {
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
