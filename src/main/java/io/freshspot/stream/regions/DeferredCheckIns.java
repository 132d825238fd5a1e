package io.freshspot.stream.regions;

import io.freshspot.stream.messages.UserUpdate;
import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.BinaryStore;
import io.freshspot.stream.store.BinaryWriter;
import io.freshspot.stream.store.StoredFormat;
import io.freshspot.stream.task.StageContext;
import io.freshspot.stream.task.TopologyNames;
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

  /** Takes an entry with its number, or gives false if that and all later ones must wait. */
  interface Taker {
    boolean take(long number, String user, UserUpdate answer);
  }

  /** Hands over and deletes entries, and gives false only if it was told to pause first. */
  boolean drain(Taker taker, BooleanSupplier pause) {
    BinaryStore.Scan scan = all();
    do {
      for (BinaryStore.Entry entry : scan.next(BinaryStore.BATCH)) {
        BinaryReader in = entry.value(StoredFormat.DEFERRED_CHECK_IN);
        if (!taker.take(entry.key().number(), in.text(), UserUpdate.read(in))) {
          return true;
        }
        entry.delete();
      }
    } while (!scan.finished() && !pause.getAsBoolean());
    any = !scan.finished();
    return !any;
  }

  private BinaryStore.Scan all() {
    return records.scan(region.key(RegionStore.DEFERRED));
  }
}
