package io.freshspot.stream.packed;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The latest change of each key since a page was written. They lie in a few arrays, as an object
 * for each of millions would keep the garbage collector busy.
 */
final class PageChanges {
  static final int NONE = -1;

  /** The journal segment with the first of these changes. */
  final long segment;

  /** When that change was made. */
  final long time;

  /** Where the {@link JournalBudget} stood then. */
  final long budgetPosition;

  private byte[] data = new byte[0];
  private int used;
  private int[] hashes = new int[4];

  /** For each change: where its key starts, the key's length, and that of the value behind it. */
  private int[] spans = new int[3 * hashes.length];

  private int count;

  PageChanges(long segment, long time, long budgetPosition) {
    this.segment = segment;
    this.time = time;
    this.budgetPosition = budgetPosition;
  }

  int bytes() {
    return used;
  }

  /** The number of this key's change, or {@link #NONE}. */
  int find(byte[] key, long hash) {
    for (int change = 0; change < count; change++) {
      if (hashes[change] == (int) hash && compare(change, key) == 0) {
        return change;
      }
    }
    return NONE;
  }

  void put(byte[] key, long hash, byte @Nullable [] value) {
    int length = value == null ? 0 : value.length;
    int change = find(key, hash);
    boolean fits = change != NONE && length <= valueLength(change);
    if (change == NONE) {
      if (count == hashes.length) {
        hashes = Arrays.copyOf(hashes, 2 * count);
        spans = Arrays.copyOf(spans, 3 * hashes.length);
      }
      change = count++;
      hashes[change] = (int) hash;
    }
    if (!fits) {
      int needed = used + key.length + length;
      if (needed > data.length) {
        data = Arrays.copyOf(data, needed + needed / 2);
      }
      System.arraycopy(key, 0, data, used, key.length);
      spans[3 * change] = used;
      spans[3 * change + 1] = key.length;
      used = needed;
    }
    spans[3 * change + 2] = value == null ? EntryWriter.DELETED : length;
    if (value != null) {
      System.arraycopy(value, 0, data, keyEnd(change), length);
    }
  }

  /** Null for a deletion. */
  byte @Nullable [] value(int change) {
    return valueLength(change) == EntryWriter.DELETED
        ? null
        : Arrays.copyOfRange(data, keyEnd(change), keyEnd(change) + valueLength(change));
  }

  /** The changes between two keys, both included, in the keys' order. Null is no limit. */
  int[] sorted(byte[] from, byte @Nullable [] to) {
    IntArrayList within = new IntArrayList();
    for (int change = 0; change < count; change++) {
      if (compare(change, from) >= 0 && (to == null || compare(change, to) <= 0)) {
        within.add(change);
      }
    }
    int[] sorted = within.toIntArray();
    IntArrays.mergeSort(
        sorted,
        (a, b) ->
            Arrays.compareUnsigned(data, keyStart(a), keyEnd(a), data, keyStart(b), keyEnd(b)));
    return sorted;
  }

  /** Below 0 if the cursor's key comes before the change's. */
  int compare(EntryCursor cursor, int change) {
    return cursor.compareTo(data, keyStart(change), keyLength(change));
  }

  void showUnlessDeleted(int change, EntrySink sink) {
    if (valueLength(change) != EntryWriter.DELETED) {
      sink.accept(
          data, keyStart(change), keyLength(change), data, keyEnd(change), valueLength(change));
    }
  }

  private int compare(int change, byte[] key) {
    return Arrays.compareUnsigned(data, keyStart(change), keyEnd(change), key, 0, key.length);
  }

  private int keyStart(int change) {
    return spans[3 * change];
  }

  private int keyLength(int change) {
    return spans[3 * change + 1];
  }

  private int keyEnd(int change) {
    return keyStart(change) + keyLength(change);
  }

  private int valueLength(int change) {
    return spans[3 * change + 2];
  }
}
