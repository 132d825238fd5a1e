package io.freshspot.stream.store;

import static java.util.Objects.requireNonNull;

import java.util.function.BiConsumer;

/** Some entries of a scan, as they were when it read them. Immutable. */
public final class EntryRun {
  private final byte[] entries;
  private final int prefixLength;

  EntryRun(byte[] entries, int prefixLength) {
    this.entries = entries;
    this.prefixLength = prefixLength;
  }

  /** Hands over the part of each key after the scan's prefix, and the value. */
  public void forEach(StoredFormat format, BiConsumer<BinaryReader, BinaryReader> action) {
    for (EntryCursor each = new EntryCursor(entries, 0); !each.ended(); each.advance()) {
      action.accept(
          BinaryReader.key(each.key(), prefixLength),
          BinaryReader.value(format, requireNonNull(each.value())));
    }
  }
}
