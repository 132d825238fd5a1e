package io.freshspot.stream;

import static java.util.Objects.requireNonNull;

import io.freshspot.stream.store.StoreMemory;
import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.Options;

/** Not for use by others: it is public only because Kafka Streams creates it by reflection. */
public final class StoreTuning implements RocksDBConfigSetter {
  /** The key under which the instance's {@link StoreMemory} rides in the Streams settings. */
  static final String MEMORY = "freshspot.store.memory";

  @Override
  public void setConfig(String store, Options options, Map<String, Object> configs) {
    ((StoreMemory) requireNonNull(configs.get(MEMORY))).applyTo(options);
    options.setKeepLogFileNum(2);
  }

  @Override
  public void close(String store, Options options) {
    // The memory is shared between stores, and the service closes it.
  }
}
