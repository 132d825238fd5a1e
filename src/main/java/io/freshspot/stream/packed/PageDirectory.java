package io.freshspot.stream.packed;

import static java.util.Objects.requireNonNull;

import io.freshspot.stream.store.BinaryWriter;
import io.freshspot.stream.store.EntryCursor;
import io.freshspot.stream.store.EntrySink;
import io.freshspot.stream.store.EntryWriter;
import io.freshspot.stream.store.SortedEntries;
import io.freshspot.stream.store.StoredFormat;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Reads a store's pages, and writes their changes into them. */
final class PageDirectory {
  /** A look-up reads a whole page. Only a page of one entry is larger. */
  private static final int PAGE_BYTES = 8 << 10;

  private static final int LISTINGS_AT_ONCE = 10_000;
  private static final byte[] LEAST_KEY = {};
  private static final int[] NO_CHANGES = {};

  private final SortedEntries records;

  private final SortedPages pages;

  private long nextNumber;
  private long checksums;

  // Neighbouring keys are often looked up one after the other, as those of a friend list.
  private @Nullable Page lastRead;
  private byte[] lastContent = LEAST_KEY;
  private EntryCursor lastCursor = EntryCursor.empty();
  private byte[] lastSought = LEAST_KEY;

  PageDirectory(SortedEntries records) {
    this.records = records;
    List<Page> listed = new ArrayList<>();
    RecordKind.LISTING.forEach(
        records,
        0,
        LISTINGS_AT_ONCE,
        listing -> {
          Page page = Page.listed(RecordKind.number(listing.key()), listing.value());
          listed.add(page);
          nextNumber = page.number + 1;
          checksums += page.checksum;
        });
    pages = new SortedPages(listed);
  }

  long checksums() {
    return checksums;
  }

  Page pageOf(byte[] key) {
    return pages.get(pages.indexOf(key));
  }

  /** The value that the page was written with. */
  byte @Nullable [] stored(Page page, byte[] key) {
    byte[] content = content(page);
    if (lastCursor.ended() || Arrays.compareUnsigned(key, lastSought) < 0) {
      lastCursor = EntryCursor.ofPage(content);
    }
    lastSought = key;
    lastCursor.skipTo(key);
    return lastCursor.ended() || lastCursor.compareTo(key) != 0 ? null : lastCursor.value();
  }

  @SuppressWarnings("ReferenceEquality") // Each version of a page is one object.
  private byte[] content(Page page) {
    if (page != lastRead) {
      lastContent =
          page.number == Page.UNSTORED
              ? BinaryWriter.value(StoredFormat.PAGE).bytes()
              : requireNonNull(records.get(RecordKind.PAGE.key(page.number)), "a listed page");
      lastCursor = EntryCursor.empty();
      lastRead = page;
    }
    return lastContent;
  }

  /** Shows the current entries between two keys, both included, while more are wanted. */
  void range(byte[] from, byte[] to, EntrySink sink, BooleanSupplier wanted) {
    for (int index = pages.indexOf(from);
        index < pages.size() && pages.startsBy(index, to) && wanted.getAsBoolean();
        index++) {
      merge(pages.get(index), from, to, sink, wanted);
    }
  }

  private void merge(
      Page page, byte[] from, byte @Nullable [] to, EntrySink sink, BooleanSupplier wanted) {
    EntryCursor stored = EntryCursor.ofPage(content(page));
    stored.skipTo(from);
    PageChanges changes = page.changes;
    int[] sorted = changes == null ? NO_CHANGES : changes.sorted(from, to);
    for (int next = 0; wanted.getAsBoolean(); ) {
      if (changes != null && next < sorted.length) {
        int order = stored.ended() ? 1 : changes.compare(stored, sorted[next]);
        if (order < 0) {
          stored.showTo(sink);
        } else {
          changes.showUnlessDeleted(sorted[next++], sink);
        }
        if (order <= 0) {
          stored.advance();
        }
      } else if (stored.ended() || (to != null && stored.compareTo(to) > 0)) {
        return;
      } else {
        stored.showTo(sink);
        stored.advance();
      }
    }
  }

  /** Replaces a page by none, one or several that have its changes in them. */
  void write(Page page, long segment) {

    EntryWriter merged = new EntryWriter(BinaryWriter.value(StoredFormat.PAGE));
    merge(page, LEAST_KEY, null, merged::add, () -> true);
    // Even parts, or a page that is just too large would leave a tiny one.
    int parts = merged.size() / PAGE_BYTES + 1;
    Splitter splitter = new Splitter(page.number, merged.size() / parts, segment);
    for (EntryCursor each = EntryCursor.ofPage(merged.bytes()); !each.ended(); each.advance()) {
      each.showTo(splitter);
    }
    splitter.endPage();
    if (splitter.written.isEmpty() && page.number != Page.UNSTORED) {
      records.put(RecordKind.LISTING.key(page.number), null);
      records.put(RecordKind.PAGE.key(page.number), null);
    }
    checksums -= page.checksum;
    pages.replace(page, splitter.written);
  }

  /** Stores the entries that it is shown as pages of about one size. */
  private final class Splitter implements EntrySink {
    final List<Page> written = new ArrayList<>();
    private final long firstNumber;
    private final int size;
    private final long segment;
    private final LongArrayList hashes = new LongArrayList();
    private @Nullable EntryWriter content;
    private byte[] firstKey = LEAST_KEY;

    Splitter(long firstNumber, int size, long segment) {
      this.firstNumber = firstNumber;
      this.size = size;
      this.segment = segment;
    }

    @Override
    public void accept(
        byte[] key, int keyStart, int keyLength, byte[] value, int valueStart, int valueLength) {
      if (content != null && (content.size() > size || valueLength > PAGE_BYTES)) {
        endPage();
      }
      if (content == null) {
        content = new EntryWriter(BinaryWriter.value(StoredFormat.PAGE));
        firstKey = Arrays.copyOfRange(key, keyStart, keyStart + keyLength);
      }
      content.add(key, keyStart, keyLength, value, valueStart, valueLength);
      hashes.add(KeyFilter.hash(key, keyStart, keyLength));
    }

    void endPage() {
      if (content != null) {
        byte[] bytes = content.bytes();
        long number =
            written.isEmpty() && firstNumber != Page.UNSTORED ? firstNumber : nextNumber++;
        Page page = new Page(number, firstKey, KeyFilter.of(hashes), Page.checksum(bytes), segment);
        records.put(RecordKind.LISTING.key(number), page.listing());
        records.put(RecordKind.PAGE.key(number), bytes);
        checksums += page.checksum;
        written.add(page);
        hashes.clear();
        content = null;
      }
    }
  }
}
