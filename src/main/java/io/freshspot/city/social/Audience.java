package io.freshspot.city.social;

import java.util.Arrays;

/**
 * A reusable set of present users that grows along friendships. Its only random access is to one
 * bit a user, which fits the processor's cache even for a million users.
 */
public final class Audience {
  /** Finding a list costs about as much as reading so many of its entries. */
  private static final int STEPS_PER_LIST = 8;

  private final IntLists friends;
  private final StepCounter steps;

  /** Set for members, and always for absent users, so that one test turns away both. */
  private long[] closed = new long[0];

  private int[] members = new int[1];
  private int size;

  /** The member whose friends {@link #spread} adds next, and the first who is one hop further. */
  private int next;

  private int hopEnd;
  private int hopsLeft;

  public Audience(IntLists friends, StepCounter steps) {
    this.steps = steps;
    this.friends = friends;
  }

  /** Makes room for users numbered below the limit. They are absent until told otherwise. */
  public void cover(int limit) {
    int words = closed.length;
    if (64L * words < limit) {
      closed = Arrays.copyOf(closed, Math.max(2 * words, (limit + 63) / 64));
      Arrays.fill(closed, words, closed.length, -1L);
      members = Arrays.copyOf(members, 64 * closed.length + 1);
    }
  }

  /** Only allowed while the set is empty. */
  public void setPresent(int user, boolean present) {
    cover(user + 1);
    closed[user >>> 6] =
        present ? closed[user >>> 6] & ~(1L << user) : closed[user >>> 6] | (1L << user);
  }

  public int size() {
    return size;
  }

  /** The members, in the order in which they joined. */
  public int member(int index) {
    return members[index];
  }

  /** Adds a user if she is present. */
  public void add(int user) {
    addAll(new int[] {1, user});
  }

  /** Adds the present users of a list in the layout of {@link IntLists#raw}. */
  public void addAll(int[] list) {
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
    steps.add(last + STEPS_PER_LIST);
  }

  /**
   * Adds the friends of everyone in a list, whether or not she is a member herself.
   *
   * @param done how many of the list have been dealt with
   * @return the same afterwards, which is short of all if the steps are spent
   */
  public int addFriendsOf(int[] list, int done) {
    int count = done;
    while (count < list[0] && !steps.shouldStopPartWay()) {
      addAll(friends.raw(list[++count]));
    }
    return count;
  }

  /** Sets out to add everyone within so many friendships of a member. */
  public void beginSpread(int hops) {
    next = 0;
    hopEnd = size;
    hopsLeft = hops;
  }

  /** Goes on with that until the steps are spent, and tells whether it is done. */
  public boolean spread() {
    for (; hopsLeft > 0; hopsLeft--) {
      for (; next < hopEnd; next++) {
        if (steps.shouldStopPartWay()) {
          return false;
        }
        addAll(friends.raw(members[next]));
      }
      hopEnd = size;
    }
    return true;
  }

  /** Drops all but the first so many members. */
  public void truncate(int kept) {
    for (int i = kept; i < size; i++) {
      closed[members[i] >>> 6] &= ~(1L << members[i]);
    }
    size = kept;
  }
}
