package io.freshspot.stream.packed;

import io.freshspot.stream.store.SortedEntries;
import io.freshspot.stream.store.StoredEntry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A state store in memory, with its changelog and its transaction. */
final class LoggedRecords implements SortedEntries {
  final NavigableMap<byte[], byte[]> map = new TreeMap<>(Arrays::compareUnsigned);

  /** A tombstone has a null value. */
  final List<StoredEntry> log = new ArrayList<>();

  int reads;
  private int committed;

  @Override
  public byte[] get(byte[] key) {
    reads++;
    return map.get(key);
  }

  @Override
  public void put(byte[] key, byte[] value) {
    log.add(new StoredEntry(key, value));
    map.compute(key, (unused, old) -> value);
  }

  @Override
  public void range(byte[] from, byte[] to, int most, List<StoredEntry> found) {
    map.subMap(from, true, to, true).entrySet().stream()
        .limit(most - found.size())
        .map(entry -> new StoredEntry(entry.getKey(), entry.getValue()))
        .toList()
        .forEach(found::add);
  }

  void commit() {
    committed = log.size();
  }

  void abort() {
    log.subList(committed, log.size()).clear();
    map.clear();
    log.forEach(record -> map.compute(record.key(), (unused, old) -> record.value()));
  }
}
