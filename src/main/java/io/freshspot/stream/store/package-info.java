/**
 * Internal: the binary layouts of keys and values with their versions, scans that run in slices,
 * and the RocksDB stores under them.
 */
@NullMarked
package io.freshspot.stream.store;

import org.jspecify.annotations.NullMarked;
