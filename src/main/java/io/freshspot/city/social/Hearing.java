package io.freshspot.city.social;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Tells which of the users at a road's ends hear of it from another one there, in linear time.
 *
 * <p>Each of those users labels herself and her friends, and whoever is labelled twice is shared. A
 * user hears over one hop if she is shared, over two if a friend is, and over three if a friend's
 * friend has any label but hers. That last search only passes through friends who carry her label
 * alone, so no friend list is read for two users.
 */
public final class Hearing {
  private static final int UNLABELLED = 0;
  private static final int SHARED = -1;

  private final IntLists friends;
  private final IntPredicate present;
  private final StepCounter steps;
  private final IntArrayList labelled = new IntArrayList();

  /** By user: one of the constants, or one more than the number of who labelled her. */
  private int[] labels = new int[0];

  public Hearing(IntLists friends, IntPredicate present, StepCounter steps) {
    this.friends = friends;
    this.present = present;
    this.steps = steps;
  }

  /** Adds a user who stands at the road. All must be added before the first question. */
  public void add(int user) {
    if (labels.length < friends.count()) {
      labels = Arrays.copyOf(labels, friends.count());
    }
    label(user, user + 1);
    int[] list = friends.raw(user);
    for (int i = 1; i <= list[0]; i++) {
      label(list[i], user + 1);
    }
    steps.add(2L * (list[0] + 1));
  }

  private void label(int user, int label) {
    if (labels[user] == UNLABELLED) {
      labels[user] = label;
      labelled.add(user);
    } else {
      labels[user] = SHARED;
    }
  }

  /** Whether another added user is within one to three friendships, through present users. */
  public boolean hears(int user, int hops) {
    if (labels[user] == SHARED || hops == 1) {
      return labels[user] == SHARED;
    }
    if (hasFriendLabelledByOther(user, user + 1)) {
      return true;
    }
    int[] list = friends.raw(user);
    for (int i = 1; hops > 2 && i <= list[0]; i++) {
      if (present.test(list[i]) && hasFriendLabelledByOther(list[i], user + 1)) {
        return true;
      }
    }
    return false;
  }

  private boolean hasFriendLabelledByOther(int user, int own) {
    int[] list = friends.raw(user);
    steps.add(list[0] + 1);
    for (int i = 1; i <= list[0]; i++) {
      int label = labels[list[i]];
      if (label != UNLABELLED && label != own && present.test(list[i])) {
        return true;
      }
    }
    return false;
  }

  public void clear() {
    for (int i = 0; i < labelled.size(); i++) {
      labels[labelled.getInt(i)] = UNLABELLED;
    }
    labelled.clear();
  }
}
