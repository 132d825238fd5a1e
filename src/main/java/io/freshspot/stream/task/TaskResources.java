package io.freshspot.stream.task;

import io.freshspot.stream.packed.JournalBudget;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What the tasks of an instance have in common.
 *
 * @param migrating by processor, how many of its stores have entries of an earlier release to pack
 */
public record TaskResources(
    UserPartitioner partitioner, JournalBudget journals, Map<Object, Integer> migrating) {
  public TaskResources(JournalBudget journals) {
    this(new UserPartitioner(), journals, new ConcurrentHashMap<>());
  }

  public int migratingStores() {
    return migrating.values().stream().mapToInt(Integer::intValue).sum();
  }
}
