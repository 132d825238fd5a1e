package io.freshspot.stream.store;

import java.util.Arrays;

/**
 * Writes a run of entries for an {@link EntryCursor}. Each has three counts: how many bytes its key
 * shares with the key before, how many more it has, and its value's length plus one, which is 0 for
 * a deletion. The rest of the key and the value follow.
 */
public final class EntryWriter {
  public static final int DELETED = -1;

  private final BinaryWriter out;
  private byte[] lastKey = new byte[64];
  private int lastLength;
  private int entries;

  /** Goes on after whatever the writer holds. */
  public EntryWriter(BinaryWriter out) {
    this.out = out;
  }

  /** The value's length may be {@link #DELETED}. */
  public void add(
      byte[] key, int keyStart, int keyLength, byte[] value, int valueStart, int valueLength) {
    int differs = Arrays.mismatch(lastKey, 0, lastLength, key, keyStart, keyStart + keyLength);
    int shared = differs < 0 ? keyLength : differs;
    out.count(shared).count(keyLength - shared).count(valueLength + 1);
    out.raw(key, keyStart + shared, keyLength - shared);
    out.raw(value, valueStart, Math.max(0, valueLength));
    if (lastKey.length < keyLength) {
      lastKey = Arrays.copyOf(lastKey, 2 * keyLength);
    }
    System.arraycopy(key, keyStart + shared, lastKey, shared, keyLength - shared);
    lastLength = keyLength;
    entries++;
  }

  public int entries() {
    return entries;
  }

  public byte[] lastKey() {
    return Arrays.copyOf(lastKey, lastLength);
  }

  public int size() {
    return out.size();
  }

  public byte[] bytes() {
    return out.bytes();
  }
}
