package io.freshspot.stream.store;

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

/** A state store in terms of {@link BinaryWriter}, with scans that can stop and go on later. */
public final class BinaryStore {
  /** How many entries a sliced scan handles between two looks at the clock. */
  public static final int BATCH = 1000;

  private final KeyValueStore<Bytes, byte[]> store;

  public BinaryStore(KeyValueStore<Bytes, byte[]> store) {
    this.store = store;
  }

  public <T> @Nullable T get(
      BinaryWriter key, StoredFormat format, Function<BinaryReader, T> reader) {
    byte[] value = store.get(Bytes.wrap(key.bytes()));
    return value == null ? null : reader.apply(BinaryReader.value(format, value));
  }

  public void put(BinaryWriter key, BinaryWriter value) {
    store.put(Bytes.wrap(key.bytes()), value.bytes());
  }

  public void delete(BinaryWriter key) {
    delete(Bytes.wrap(key.bytes()));
  }

  private void delete(Bytes key) {
    // The store's own delete would first read the old value.
    store.put(key, null);
  }

  /** Starts a scan of the keys that begin with the prefix. */
  public Scan scan(BinaryWriter prefix) {
    return scan(prefix, prefix);
  }

  /** As {@link #scan(BinaryWriter)}, passing over keys up to and including {@code after}. */
  public Scan scan(BinaryWriter prefix, BinaryWriter after) {
    return new Scan(prefix.bytes(), after.bytes());
  }

  /** One entry of a scan. */
  public final class Entry {
    private final KeyValue<Bytes, byte[]> stored;
    private final int prefixLength;

    private Entry(KeyValue<Bytes, byte[]> stored, int prefixLength) {
      this.stored = stored;
      this.prefixLength = prefixLength;
    }

    /** The part of the key after the scan's prefix. */
    public BinaryReader key() {
      return BinaryReader.key(stored.key.get(), prefixLength);
    }

    public BinaryReader value(StoredFormat format) {
      return BinaryReader.value(format, stored.value);
    }

    public void delete() {
      BinaryStore.this.delete(stored.key);
    }
  }

  /** A place in the store. It holds no iterator open, so the store may change between batches. */
  public final class Scan {
    private final byte[] prefix;
    private byte[] last;
    private boolean finished;

    private Scan(byte[] prefix, byte[] last) {
      this.prefix = prefix;
      this.last = last;
    }

    public boolean finished() {
      return finished;
    }

    /** The next entries; fewer than asked for only at the end. */
    public List<Entry> next(int most) {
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
    public boolean forEach(Consumer<Entry> action, BooleanSupplier pause) {
      do {
        next(BATCH).forEach(action);
      } while (!finished && !pause.getAsBoolean());
      return finished;
    }

    /** Hands over all remaining entries. */
    public void forEach(Consumer<Entry> action) {
      forEach(action, () -> false);
    }

    /** A key above all that have the prefix. No part of a key starts with three bytes of 0xFF. */
    private Bytes end() {
      byte[] end = Arrays.copyOf(prefix, prefix.length + 3);
      Arrays.fill(end, prefix.length, end.length, (byte) 0xFF);
      return Bytes.wrap(end);
    }
  }
}
