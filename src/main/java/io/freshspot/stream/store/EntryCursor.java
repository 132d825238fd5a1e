package io.freshspot.stream.store;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Walks the entries that an {@link EntryWriter} wrote, and copies only what is asked for. */
public final class EntryCursor {
  private final byte[] bytes;
  private int at;
  private byte[] key = new byte[64];
  private int keyLength;
  private int valueStart;
  private int valueLength;
  private boolean ended;

  /** Stands on the first entry from this position on, if there is one. */
  public EntryCursor(byte[] bytes, int start) {
    this.bytes = bytes;
    at = start;
    advance();
  }

  public static EntryCursor empty() {
    return new EntryCursor(new byte[0], 0);
  }

  public boolean ended() {
    return ended;
  }

  /** Where the next entry starts. */
  public int end() {
    return at;
  }

  public void advance() {
    ended = at == bytes.length;
    if (ended) {
      return;
    }
    int shared = count();
    int rest = count();
    valueLength = count() - 1;
    keyLength = shared + rest;
    if (key.length < keyLength) {
      key = Arrays.copyOf(key, 2 * keyLength);
    }
    System.arraycopy(bytes, at, key, shared, rest);
    valueStart = at + rest;
    at = valueStart + Math.max(0, valueLength);
  }

  private int count() {
    int count = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes[at++];
      count |= (next & 0x7F) << shift;
      if (next >= 0) {
        return count;
      }
    }
  }

  /** Goes on to the first key that is not below this one. The entries must be in order. */
  public void skipTo(byte[] other) {
    while (!ended && compareTo(other) < 0) {
      advance();
    }
  }

  public int compareTo(byte[] other) {
    return compareTo(other, 0, other.length);
  }

  public int compareTo(byte[] other, int start, int length) {
    return Arrays.compareUnsigned(key, 0, keyLength, other, start, start + length);
  }

  public byte[] key() {
    return Arrays.copyOf(key, keyLength);
  }

  /** Null for a deletion. */
  public byte @Nullable [] value() {
    return valueLength < 0 ? null : Arrays.copyOfRange(bytes, valueStart, valueStart + valueLength);
  }

  public void showTo(EntrySink sink) {
    sink.accept(key, 0, keyLength, bytes, valueStart, valueLength);
  }
}
