package io.freshspot.stream.packed;

import io.freshspot.stream.store.BinaryWriter;
import io.freshspot.stream.store.SortedEntries;
import io.freshspot.stream.store.StoredEntry;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The records of a packed store. A key is a zero, with which no entry's key starts, then the kind's
 * tag and a number.
 */
enum RecordKind {
  SUMMARY(0),
  LISTING(1),
  PAGE(2),
  SEGMENT(3);

  private static final int NUMBER_AT = 2;

  private final int tag;

  RecordKind(int tag) {
    this.tag = tag;
  }

  byte[] key(long number) {
    return BinaryWriter.key().tag(0).tag(tag).number(number).bytes();
  }

  boolean isKindOf(byte[] key) {
    return key[0] == 0 && key[1] == tag;
  }

  static long number(byte[] key) {
    return ByteBuffer.wrap(key).getLong(NUMBER_AT);
  }

  /** Hands over the records from this number on, with only so many in memory at once. */
  void forEach(SortedEntries records, long from, int atOnce, Consumer<StoredEntry> action) {
    List<StoredEntry> found = new ArrayList<>();
    for (long next = from; ; found.clear()) {
      records.range(key(next), key(Long.MAX_VALUE), atOnce, found);
      found.forEach(action);
      if (found.size() < atOnce) {
        return;
      }
      next = number(found.get(atOnce - 1).key()) + 1;
    }
  }
}
