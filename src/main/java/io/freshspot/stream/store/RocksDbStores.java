package io.freshspot.stream.store;

import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.internals.OffsetCheckpoint;
import org.apache.kafka.streams.state.internals.RocksDBStore;
import org.jspecify.annotations.Nullable;

/**
 * Kafka Streams' persistent stores, but for their locks and one answer. RocksDB runs without a
 * write-ahead log, so a store that is killed before its first flush comes back empty and with no
 * offset, and is rightly restored from its changelog's start. But Kafka Streams 4.4 looks at the
 * stores at start as if they were not transactional, takes one without an offset for corrupt, and
 * then disregards all that its task has on disk when it assigns tasks. An offset that is stated to
 * be unknown has the same effect on the restore, and not that one.
 */
public record RocksDbStores(String name) implements KeyValueBytesStoreSupplier {
  /** Held while a store closes, and by whoever reads a metric from inside one. */
  static final Object CLOSING = new Object();

  @Override
  public KeyValueStore<Bytes, byte[]> get() {
    return new Store(name, metricsScope());
  }

  @Override
  public String metricsScope() {
    return "rocksdb";
  }

  private static final class Store extends RocksDBStore {
    private boolean transactional;

    Store(String name, String metricsScope) {
      super(name, metricsScope);
    }

    @Override
    public void init(StateStoreContext context, StateStore root) {
      transactional =
          Boolean.parseBoolean(
              String.valueOf(context.appConfigs().get("enable.transactional.statestores")));
      super.init(context, root);
    }

    /**
     * A metric asks from another thread, and Kafka Streams 4.4 lets it meet a batch that a commit
     * frees.
     */
    @Override
    public synchronized long approximateNumUncommittedBytes() {
      return super.approximateNumUncommittedBytes();
    }

    // A metric's reader takes the two locks in this order too.
    @SuppressWarnings("UnsynchronizedOverridesSynchronized")
    @Override
    public void close() {
      synchronized (CLOSING) {
        super.close();
      }
    }

    @Override
    public @Nullable Long committedOffset(TopicPartition partition) {
      Long offset = super.committedOffset(partition);
      return offset == null && transactional
          ? Long.valueOf(OffsetCheckpoint.OFFSET_UNKNOWN)
          : offset;
    }
  }
}
