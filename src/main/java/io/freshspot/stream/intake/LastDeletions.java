package io.freshspot.stream.intake;

import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.BinaryStore;
import io.freshspot.stream.store.BinaryWriter;
import io.freshspot.stream.store.StoredFormat;
import io.freshspot.stream.task.StageContext;
import io.freshspot.stream.task.TopologyNames;

/**
 * The deleted row of each partition that waits for its tombstone. Debezium sends one right after
 * each deletion. It must do nothing, whereas a tombstone on its own is a deletion or a fault.
 *
 * <p>These share a store with {@link WaitingRecords}, whose keys start with a length above 0.
 */
final class LastDeletions {
  private static final int TAG = 0;

  private final BinaryStore store;

  LastDeletions(StageContext context) {
    store = context.store(TopologyNames.INTAKE_WAITING);
  }

  /** A key above all of these, and below those of the waiting records. */
  static BinaryWriter end() {
    return BinaryWriter.key().tag(TAG + 1);
  }

  void note(InputRecord deletion) {
    store.put(
        key(deletion),
        BinaryWriter.value(StoredFormat.LAST_DELETION).number(deletion.keyChecksum()));
  }

  /** Whether this has the key of the last deletion, which then waits no more. */
  boolean claim(InputRecord input) {
    Long last = store.get(key(input), StoredFormat.LAST_DELETION, BinaryReader::number);
    boolean follows = last != null && last == input.keyChecksum();
    if (follows) {
      store.delete(key(input));
    }
    return follows;
  }

  private static BinaryWriter key(InputRecord input) {
    return BinaryWriter.key().tag(TAG).text(input.topic().name()).count(input.origin().partition());
  }
}
