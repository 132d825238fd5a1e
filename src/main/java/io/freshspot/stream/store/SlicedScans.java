package io.freshspot.stream.store;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Scans to be worked through one after the other, a slice at a time. */
public final class SlicedScans {
  /** Each works until done, which gives true, or until told to pause. */
  private final Deque<Predicate<BooleanSupplier>> left = new ArrayDeque<>();

  public void add(BinaryStore.Scan scan, Consumer<BinaryStore.Entry> action) {
    left.add(pause -> scan.forEach(action, pause));
  }

  public void addInRuns(BinaryStore.Scan scan, Consumer<EntryRun> action) {
    left.add(
        pause -> {
          do {
            action.accept(scan.nextRun());
          } while (!scan.finished() && !pause.getAsBoolean());
          return scan.finished();
        });
  }

  /** Adds a step that follows the scans so far. */
  public void then(Runnable step) {
    left.add(
        pause -> {
          step.run();
          return true;
        });
  }

  /** Works until done, which gives true, or until told to pause. */
  public boolean work(BooleanSupplier pause) {
    while (!left.isEmpty() && left.element().test(pause)) {
      left.remove();
    }
    return areDone();
  }

  public boolean areDone() {
    return left.isEmpty();
  }
}
