package io.freshspot.stream;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;

/** Every region's {@link RegionHead} on one task, and the erasing of removed regions' data. */
final class RegionHeads {
  private final Shelf records;
  private final Shelf friendships;
  private final Deque<String> toErase = new ArrayDeque<>();
  private final Chores erasing = new Chores();

  RegionHeads(Task task) {
    records = task.shelf(Flow.REGION_RECORDS);
    friendships = task.shelf(Flow.REGION_FRIENDSHIPS);
    forEach(
        (region, head) ->
            toErase.addAll(Collections.nCopies(head.generation() - head.erasedBelow(), region)));
  }

  void forEach(BiConsumer<String, RegionHead> action) {
    ofAllRegions(RegionStore.HEAD)
        .forEach(entry -> action.accept(entry.key().text(), RegionHead.read(entry.value())));
  }

  /** Scans one kind of entry across regions. */
  Shelf.Scan ofAllRegions(int kind) {
    return records.scan(Pack.key().tag(kind));
  }

  RegionHead get(String region) {
    return Objects.requireNonNullElse(
        records.get(key(region), RegionHead::read), RegionHead.UNSEEN);
  }

  RegionHead update(String region, UnaryOperator<RegionHead> change) {
    RegionHead head = change.apply(get(region));
    records.put(key(region), head.write());
    return head;
  }

  /** The data of a region's current generation, whether or not the region is defined. */
  RegionStore store(String region) {
    return store(region, get(region).generation());
  }

  private RegionStore store(String region, int generation) {
    return new RegionStore(
        records, friendships, new Home(region, generation), get(region).removedAt());
  }

  /** Ends a region's generation at once; {@link #erase} deletes its data later. */
  void remove(String region, long sentAt) {
    update(region, head -> head.removed(sentAt));
    toErase.add(region);
  }

  void erase(BooleanSupplier pause) {
    while (!toErase.isEmpty()) {
      String region = toErase.element();
      if (erasing.areDone()) {
        RegionStore old = store(region, get(region).erasedBelow());
        old.everything().forEach(scan -> erasing.add(scan, Shelf.Entry::delete));
        erasing.add(old.roads().scan(), old.roads()::deleteIfGone);
      }
      if (erasing.work(pause)) {
        update(toErase.remove(), RegionHead::erasedOneMore);
      }
      if (pause.getAsBoolean()) {
        return;
      }
    }
  }

  private static Pack key(String region) {
    return Pack.key().tag(RegionStore.HEAD).text(region);
  }
}
