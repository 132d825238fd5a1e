package io.freshspot.stream;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** A state store in terms of {@link Pack}, with scans that can stop and go on later. */
final class Shelf {
  /** How many entries a sliced scan handles between two looks at the clock. */
  static final int BATCH = 1000;

  private final KeyValueStore<Bytes, byte[]> store;

  Shelf(KeyValueStore<Bytes, byte[]> store) {
    this.store = store;
  }

  <T> @Nullable T get(Pack key, Function<Unpack, T> reader) {
    byte[] value = store.get(Bytes.wrap(key.bytes()));
    return value == null ? null : reader.apply(Unpack.value(value));
  }

  void put(Pack key, Pack value) {
    store.put(Bytes.wrap(key.bytes()), value.bytes());
  }

  void delete(Pack key) {
    delete(Bytes.wrap(key.bytes()));
  }

  private void delete(Bytes key) {
    // The store's own delete would first read the old value.
    store.put(key, null);
  }

  /** Starts a scan of the keys that begin with the prefix. */
  Scan scan(Pack prefix) {
    return scan(prefix, prefix);
  }

  /** As {@link #scan(Pack)}, passing over keys up to and including {@code after}. */
  Scan scan(Pack prefix, Pack after) {
    return new Scan(prefix.bytes(), after.bytes());
  }

  /** One entry of a scan. */
  final class Entry {
    private final KeyValue<Bytes, byte[]> stored;
    private final int prefixLength;

    private Entry(KeyValue<Bytes, byte[]> stored, int prefixLength) {
      this.stored = stored;
      this.prefixLength = prefixLength;
    }

    /** The part of the key after the scan's prefix. */
    Unpack key() {
      return Unpack.key(stored.key.get(), prefixLength);
    }

    Unpack value() {
      return Unpack.value(stored.value);
    }

    void delete() {
      Shelf.this.delete(stored.key);
    }
  }

  /** A place in the store. It holds no iterator open, so the store may change between batches. */
  final class Scan {
    private final byte[] prefix;
    private byte[] last;
    private boolean finished;

    private Scan(byte[] prefix, byte[] last) {
      this.prefix = prefix;
      this.last = last;
    }

    boolean finished() {
      return finished;
    }

    /** The next entries; fewer than asked for only at the end. */
    List<Entry> next(int most) {
      List<Entry> entries = new ArrayList<>();
      if (finished) {
        return entries;
      }
      Bytes from = Bytes.wrap(Arrays.copyOf(last, last.length + 1));
      try (KeyValueIterator<Bytes, byte[]> range = store.range(from, end())) {
        while (entries.size() < most && range.hasNext()) {
          KeyValue<Bytes, byte[]> stored = range.next();
          entries.add(new Entry(stored, prefix.length));
          last = stored.key.get();
        }
      }
      finished = entries.size() < most;
      return entries;
    }

    /** Hands over entries until the end, which gives true, or until told to pause. */
    boolean forEach(Consumer<Entry> action, BooleanSupplier pause) {
      do {
        next(BATCH).forEach(action);
      } while (!finished && !pause.getAsBoolean());
      return finished;
    }

    /** Hands over all remaining entries. */
    void forEach(Consumer<Entry> action) {
      forEach(action, () -> false);
    }

    /** Past every key with the prefix: no length, tag or offset begins with three such bytes. */
    private Bytes end() {
      byte[] end = Arrays.copyOf(prefix, prefix.length + 3);
      Arrays.fill(end, prefix.length, end.length, (byte) 0xFF);
      return Bytes.wrap(end);
    }
  }
}
