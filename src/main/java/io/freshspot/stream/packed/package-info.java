/**
 * Internal: stores whose entries are packed into pages and a journal, so that one record of RocksDB
 * and of the changelog carries hundreds of changes. {@code PackedEntries} gives the design.
 */
@NullMarked
package io.freshspot.stream.packed;

import org.jspecify.annotations.NullMarked;
