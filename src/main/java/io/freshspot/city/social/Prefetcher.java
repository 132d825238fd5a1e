package io.freshspot.city.social;

/**
 * Pulls a batch of users' friend lists into the processor's cache. Here the loads are independent
 * and overlap; met one at a time while counting, they would be most of a large city's cost.
 */
public final class Prefetcher {
  private static final int BATCH = 512;
  private static final int INTS_PER_CACHE_LINE = 16;

  private final IntLists friends;
  private final int[] batch = new int[BATCH];
  private int size;

  /** Storing what was loaded keeps the compiler from dropping the loads. */
  @SuppressWarnings("UnusedVariable")
  private int loaded;

  public Prefetcher(IntLists friends) {
    this.friends = friends;
  }

  public boolean isFull() {
    return size == BATCH;
  }

  /** Adds as many as fit of a list in the layout of {@link IntLists#raw}. */
  public void add(int[] users) {
    for (int i = 1; i <= users[0] && size < BATCH; i++) {
      batch[size++] = users[i];
    }
  }

  /** Adds a user if she fits. */
  public void add(int user) {
    if (size < BATCH) {
      batch[size++] = user;
    }
  }

  /** Loads only the first and the last entry of each of the batch's lists, and empties it. */
  public void fetchEnds() {
    int sum = fetchStarts();
    for (int i = 0; i < size; i++) {
      int[] list = friends.raw(batch[i]);
      sum += list[list[0]];
    }
    loaded = sum;
    size = 0;
  }

  /** Loads the batch's lists, and empties it. */
  public void fetch() {
    int sum = fetchStarts();
    for (int i = 0; i < size; i++) {
      int[] list = friends.raw(batch[i]);
      for (int at = list[0]; at > 0; at -= INTS_PER_CACHE_LINE) {
        sum += list[at];
      }
    }
    loaded = sum;
    size = 0;
  }

  private int fetchStarts() {
    int sum = 0;
    for (int i = 0; i < size; i++) {
      sum += friends.size(batch[i]);
    }
    return sum;
  }
}
