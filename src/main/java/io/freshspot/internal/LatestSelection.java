package io.freshspot.internal;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Which of one region's records on {@code hotspots} stands. Once partitions have been added, they
 * lie in several, which may be read in any order: the highest sequence wins, unless a removal came
 * after it.
 *
 * @param <T> what the reader keeps of a record
 */
public final class LatestSelection<T> {
  private record Entry<T>(long timestamp, long sequence, @Nullable T selection) {}

  private final Map<Integer, Entry<T>> lastByPartition = new HashMap<>();

  /** Takes a partition's next selection, and tells whether it is now the one that stands. */
  public boolean add(int partition, long timestamp, long sequence, T selection) {
    lastByPartition.put(partition, new Entry<>(timestamp, sequence, selection));
    return get().filter(selection::equals).isPresent();
  }

  /** Takes a partition's null value. */
  public void remove(int partition, long timestamp) {
    lastByPartition.put(partition, new Entry<>(timestamp, 0, null));
  }

  public Optional<T> get() {
    long removedAt =
        lastByPartition.values().stream()
            .filter(entry -> entry.selection == null)
            .mapToLong(Entry::timestamp)
            .max()
            .orElse(Long.MIN_VALUE);
    return lastByPartition.values().stream()
        .filter(entry -> entry.selection != null && entry.timestamp > removedAt)
        .max(Comparator.comparingLong(Entry::sequence))
        .map(Entry::selection);
  }
}
