package io.freshspot.stream.packed;

import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.StoredFormat;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Walks the entries that an {@link EntryWriter} wrote, and copies only what is asked for. */
final class EntryCursor {
  private final byte[] bytes;
  private int at;
  private byte[] key = new byte[64];
  private int keyLength;
  private int valueStart;
  private int valueLength;
  private boolean ended;

  /** Stands on the first entry from this position on, if there is one. */
  EntryCursor(byte[] bytes, int start) {
    this.bytes = bytes;
    at = start;
    advance();
  }

  static EntryCursor ofPage(byte[] page) {
    return new EntryCursor(page, BinaryReader.value(StoredFormat.PAGE, page).position());
  }

  static EntryCursor empty() {
    return new EntryCursor(new byte[0], 0);
  }

  boolean ended() {
    return ended;
  }

  void advance() {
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
  void skipTo(byte[] other) {
    while (!ended && compareTo(other) < 0) {
      advance();
    }
  }

  int compareTo(byte[] other) {
    return compareTo(other, 0, other.length);
  }

  int compareTo(byte[] other, int start, int length) {
    return Arrays.compareUnsigned(key, 0, keyLength, other, start, start + length);
  }

  byte[] key() {
    return Arrays.copyOf(key, keyLength);
  }

  /** Null for a deletion. */
  byte @Nullable [] value() {
    return valueLength < 0 ? null : Arrays.copyOfRange(bytes, valueStart, valueStart + valueLength);
  }

  void showTo(EntrySink sink) {
    sink.accept(key, 0, keyLength, bytes, valueStart, valueLength);
  }
}
