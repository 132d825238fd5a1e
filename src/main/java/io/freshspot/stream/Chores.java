package io.freshspot.stream;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Scans to be worked through one after the other, a slice at a time. */
final class Chores {
  private record Chore(Shelf.Scan scan, Consumer<Shelf.Entry> action) {}

  private final Deque<Chore> left = new ArrayDeque<>();

  void add(Shelf.Scan scan, Consumer<Shelf.Entry> action) {
    left.add(new Chore(scan, action));
  }

  /** Works until done, which gives true, or until told to pause. */
  boolean work(BooleanSupplier pause) {
    while (!left.isEmpty() && left.element().scan.forEach(left.element().action, pause)) {
      left.remove();
    }
    return areDone();
  }

  boolean areDone() {
    return left.isEmpty();
  }
}
