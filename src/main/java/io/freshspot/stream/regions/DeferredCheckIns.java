package io.freshspot.stream.regions;

import io.freshspot.stream.messages.UserUpdate;
import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.BinaryStore;
import io.freshspot.stream.store.BinaryWriter;
import io.freshspot.stream.store.StoredFormat;
import io.freshspot.stream.task.StageContext;
import io.freshspot.stream.task.TopologyNames;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/**
 * Hotspots' check-ins that came before the map that they need, as just after a restart, and the
 * answers of the same users that follow them. They wait in the store, so that a second crash loses
 * none, and each user's are taken in their order.
 */
final class DeferredCheckIns {
  private final RegionStore region;
  private final BinaryStore records;
  private final Map<String, Integer> countByUser = new HashMap<>();
  private long nextNumber;

  DeferredCheckIns(RegionStore region, StageContext context) {
    this.region = region;
    records = context.store(TopologyNames.REGION_RECORDS);
    all()
        .forEach(
            entry -> {
              nextNumber = entry.key().number() + 1;
              countByUser.merge(userOf(entry), 1, Integer::sum);
            });
  }

  boolean areWaiting() {
    return !countByUser.isEmpty();
  }

  boolean has(String user) {
    return countByUser.containsKey(user);
  }

  void add(String user, UserUpdate answer) {
    records.put(
        region.key(RegionStore.DEFERRED).number(nextNumber++),
        BinaryWriter.value(StoredFormat.DEFERRED_CHECK_IN)
            .text(user)
            .part(answer, (out, update) -> update.write(out)));
    countByUser.merge(user, 1, Integer::sum);
  }

  void erase(String user) {
    if (countByUser.remove(user) != null) {
      all()
          .forEach(
              entry -> {
                if (userOf(entry).equals(user)) {
                  entry.delete();
                }
              });
    }
  }

  /** The number that the next to wait will get. */
  long end() {
    return nextNumber;
  }

  /**
   * Hands over and deletes the entries numbered below {@code covered}, and of the next ones a batch
   * at most, as far as they are ready.
   *
   * @return false if it was told to pause before it reached {@code covered}
   */
  boolean drain(
      long covered,
      Predicate<UserUpdate> ready,
      BiConsumer<String, UserUpdate> taker,
      BooleanSupplier pause) {
    Set<String> stillWaiting = new HashSet<>();
    BinaryStore.Scan scan = all();
    long number = 0;
    do {
      for (BinaryStore.Entry entry : scan.next(BinaryStore.BATCH)) {
        number = entry.key().number();
        BinaryReader in = entry.value(StoredFormat.DEFERRED_CHECK_IN);
        String user = in.text();
        UserUpdate answer = UserUpdate.read(in);
        if (number < covered || (!stillWaiting.contains(user) && ready.test(answer))) {
          taker.accept(user, answer);
          entry.delete();
          countByUser.computeIfPresent(user, (same, count) -> count == 1 ? null : count - 1);
        } else {
          stillWaiting.add(user);
        }
      }
      if (scan.finished() || number >= covered) {
        return true;
      }
    } while (!pause.getAsBoolean());
    return false;
  }

  private static String userOf(BinaryStore.Entry entry) {
    return entry.value(StoredFormat.DEFERRED_CHECK_IN).text();
  }

  private BinaryStore.Scan all() {
    return records.scan(region.key(RegionStore.DEFERRED));
  }
}
