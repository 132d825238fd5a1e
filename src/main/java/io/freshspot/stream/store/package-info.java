/**
 * Internal: the binary layouts of keys and values with their versions, scans that run in slices,
 * and RocksDB's memory.
 */
@NullMarked
package io.freshspot.stream.store;

import org.jspecify.annotations.NullMarked;
