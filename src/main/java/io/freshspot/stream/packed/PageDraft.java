package io.freshspot.stream.packed;

import io.freshspot.stream.store.BinaryWriter;
import io.freshspot.stream.store.EntryCursor;
import io.freshspot.stream.store.EntrySink;
import io.freshspot.stream.store.EntryWriter;
import io.freshspot.stream.store.StoredFormat;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A page that is being written. It takes entries in the order of their keys. */
final class PageDraft implements EntrySink {
  /** A look-up reads a whole page. It passes this size by at most its last entry. */
  private static final int PAGE_BYTES = 8 << 10;

  private final EntryWriter content = new EntryWriter(BinaryWriter.value(StoredFormat.PAGE));
  private final LongArrayList hashes = new LongArrayList();
  private byte[] firstKey = {};

  @Override
  public void accept(
      byte[] key, int keyStart, int keyLength, byte[] value, int valueStart, int valueLength) {
    if (hashes.isEmpty()) {
      firstKey = Arrays.copyOfRange(key, keyStart, keyStart + keyLength);
    }
    content.add(key, keyStart, keyLength, value, valueStart, valueLength);
    hashes.add(KeyFilter.hash(key, keyStart, keyLength));
  }

  /** The pages that these entries make, none of them empty. A large value gets one of its own. */
  List<PageDraft> split() {
    if (content.size() <= PAGE_BYTES) {
      return hashes.isEmpty() ? List.of() : List.of(this);
    }
    // Even parts, or a page that is just too large would leave a tiny one.
    int size = content.size() / (content.size() / PAGE_BYTES + 1);
    List<PageDraft> parts = new ArrayList<>();
    EntrySink toLastPart =
        (key, keyStart, keyLength, value, valueStart, valueLength) -> {
          if (parts.isEmpty()
              || parts.get(parts.size() - 1).content.size() > size
              || valueLength > PAGE_BYTES) {
            parts.add(new PageDraft());
          }
          parts
              .get(parts.size() - 1)
              .accept(key, keyStart, keyLength, value, valueStart, valueLength);
        };
    for (EntryCursor each = Page.entries(content()); !each.ended(); each.advance()) {
      each.showTo(toLastPart);
    }
    return parts;
  }

  byte[] content() {
    return content.bytes();
  }

  byte[] firstKey() {
    return firstKey;
  }

  byte[] filter() {
    return KeyFilter.of(hashes);
  }
}
