package io.freshspot.stream.store;

import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.IndexType;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.WriteBufferManager;

/** One budget of native memory for all RocksDB stores of an instance, however many tasks it has. */
public final class StoreMemory implements AutoCloseable {
  private static final double WRITE_BUFFER_SHARE = 0.5;
  private static final double INDEX_SHARE = 0.2;

  private final Cache cache;
  private final WriteBufferManager writeBuffers;

  public StoreMemory(long bytes) {
    RocksDB.loadLibrary();
    cache = new LRUCache(bytes, -1, false, INDEX_SHARE);
    writeBuffers = new WriteBufferManager((long) (bytes * WRITE_BUFFER_SHARE), cache);
  }

  public void applyTo(Options options) {
    BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
    table.setBlockCache(cache);
    table.setCacheIndexAndFilterBlocks(true);
    table.setCacheIndexAndFilterBlocksWithHighPriority(true);
    // In one piece, the filter of millions of friendships would not fit a shard of the cache.
    table.setIndexType(IndexType.kTwoLevelIndexSearch);
    table.setPartitionFilters(true);
    table.setPinTopLevelIndexAndFilter(true);
    options.setTableFormatConfig(table);
    options.setWriteBufferManager(writeBuffers);
  }

  @Override
  public void close() {
    writeBuffers.close();
    cache.close();
  }
}
