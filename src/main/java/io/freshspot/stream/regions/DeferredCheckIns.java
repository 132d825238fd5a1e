package io.freshspot.stream.regions;

import io.freshspot.stream.messages.UserUpdate;
import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.BinaryStore;
import io.freshspot.stream.store.BinaryWriter;
import io.freshspot.stream.store.StoredFormat;
import io.freshspot.stream.task.StageContext;
import io.freshspot.stream.task.TopologyNames;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;

/**
 * Hotspots' check-ins that came before the map that they need, as just after a restart, and the
 * declines that follow them. They wait in the store, in their order, so that a second crash loses
 * none.
 */
final class DeferredCheckIns {
  private final RegionStore region;
  private final BinaryStore records;
  private long nextNumber;
  private boolean any;

  DeferredCheckIns(RegionStore region, StageContext context) {
    this.region = region;
    records = context.store(TopologyNames.REGION_RECORDS);
    all()
        .forEach(
            entry -> {
              nextNumber = entry.key().number() + 1;
              any = true;
            });
  }

  boolean areWaiting() {
    return any;
  }

  void add(String user, UserUpdate answer) {
    records.put(
        region.key(RegionStore.DEFERRED).number(nextNumber++),
        BinaryWriter.value(StoredFormat.DEFERRED_CHECK_IN)
            .text(user)
            .part(answer, (out, update) -> update.write(out)));
    any = true;
  }

  void erase(String user) {
    if (any) {
      all()
          .forEach(
              entry -> {
                if (entry.value(StoredFormat.DEFERRED_CHECK_IN).text().equals(user)) {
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
   * Hands over and deletes those numbered below a limit until none is left, which gives true, or
   * until told to pause.
   */
  boolean drain(long limit, BiConsumer<String, UserUpdate> action, BooleanSupplier pause) {
    boolean done =
        all()
            .forEach(
                entry -> {
                  if (entry.key().number() < limit) {
                    BinaryReader in = entry.value(StoredFormat.DEFERRED_CHECK_IN);
                    action.accept(in.text(), UserUpdate.read(in));
                    entry.delete();
                  }
                },
                pause);
    any = !done || nextNumber > limit;
    return done;
  }

  private BinaryStore.Scan all() {
    return records.scan(region.key(RegionStore.DEFERRED));
  }
}
