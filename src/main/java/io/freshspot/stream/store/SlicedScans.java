package io.freshspot.stream.store;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Scans to be worked through one after the other, a slice at a time. */
public final class SlicedScans {
  private record Job(BinaryStore.Scan scan, Consumer<BinaryStore.Entry> action) {}

  private final Deque<Job> left = new ArrayDeque<>();

  public void add(BinaryStore.Scan scan, Consumer<BinaryStore.Entry> action) {
    left.add(new Job(scan, action));
  }

  /** Works until done, which gives true, or until told to pause. */
  public boolean work(BooleanSupplier pause) {
    while (!left.isEmpty() && left.element().scan.forEach(left.element().action, pause)) {
      left.remove();
    }
    return areDone();
  }

  public boolean areDone() {
    return left.isEmpty();
  }
}
