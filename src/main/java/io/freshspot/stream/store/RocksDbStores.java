package io.freshspot.stream.store;

import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Makes each task's {@link TaskStore} of one name.
 *
 * @param opened is told of each store once it is open
 */
public record RocksDbStores(String name, Consumer<TaskStore> opened)
    implements KeyValueBytesStoreSupplier {
  @Override
  public KeyValueStore<Bytes, byte[]> get() {
    return new TaskStore(name, metricsScope(), opened);
  }

  @Override
  public String metricsScope() {
    return "rocksdb";
  }
}
