package io.freshspot.city;

import java.util.Arrays;

/**
 * A reusable set of present users that grows along friendships. Its only random access is to one
 * bit a user, which fits the processor's cache even for a million users.
 */
final class Audience {
  private final IntLists friends;

  /** Set for members, and always for absent users, so that one test turns away both. */
  private long[] closed = new long[0];

  private int[] members = new int[1];
  private int size;
  private long steps;

  Audience(IntLists friends) {
    this.friends = friends;
  }

  /** Makes room for users numbered below the limit. They are absent until told otherwise. */
  void cover(int limit) {
    int words = closed.length;
    if (64L * words < limit) {
      closed = Arrays.copyOf(closed, Math.max(2 * words, (limit + 63) / 64));
      Arrays.fill(closed, words, closed.length, -1L);
      members = new int[64 * closed.length + 1];
    }
  }

  /** Only allowed while the set is empty. */
  void setPresent(int user, boolean present) {
    cover(user + 1);
    closed[user >>> 6] =
        present ? closed[user >>> 6] & ~(1L << user) : closed[user >>> 6] | (1L << user);
  }

  int size() {
    return size;
  }

  /** The members, in the order in which they joined. */
  int member(int index) {
    return members[index];
  }

  /** How many list entries have been read so far: the measure of work done. */
  long steps() {
    return steps;
  }

  /** Adds a user if she is present. */
  void add(int user) {
    addAll(new int[] {1, user});
  }

  /** Adds the present users of a list in the layout of {@link IntLists#raw}. */
  void addAll(int[] list) {
    long[] bits = closed;
    int[] joined = members;
    int count = size;
    int last = list[0];
    // Without a branch: whether a user is new is too random to predict.
    for (int i = 1; i <= last; i++) {
      int user = list[i];
      long word = bits[user >>> 6];
      bits[user >>> 6] = word | (1L << user);
      joined[count] = user;
      count += (int) (~word >>> user) & 1;
    }
    size = count;
    steps += last + 1;
  }

  /** Adds the friends of everyone in a list, whether or not she is a member herself. */
  void addFriendsOf(int[] list) {
    for (int i = 1; i <= list[0]; i++) {
      addAll(friends.raw(list[i]));
    }
  }

  /** Adds everyone within so many friendships of a member. */
  void spread(int hops) {
    int start = 0;
    for (int hop = 0; hop < hops; hop++) {
      int end = size;
      for (int i = start; i < end; i++) {
        addAll(friends.raw(members[i]));
      }
      start = end;
    }
  }

  /** Drops all but the first so many members. */
  void truncate(int kept) {
    for (int i = kept; i < size; i++) {
      closed[members[i] >>> 6] &= ~(1L << members[i]);
    }
    size = kept;
  }
}
