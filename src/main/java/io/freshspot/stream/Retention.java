package io.freshspot.stream;

import java.time.Duration;
import java.util.List;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;

/**
 * Walks a stage's stores once an hour, one batch a tick, to drop what has been kept long enough.
 */
final class Retention {
  private static final Duration FIRST_WALK = Duration.ofMinutes(5);
  private static final Duration BETWEEN_WALKS = Duration.ofHours(1);

  /**
   * Which entries to look at, and what to do with each.
   *
   * @param dropIfOld gets an entry and the wall-clock time before which entries are old
   */
  record Rule(Supplier<Shelf.Scan> entries, ObjLongConsumer<Shelf.Entry> dropIfOld) {}

  private final Task task;
  private final Duration keep;
  private final List<Rule> rules;
  private int rule;
  private Shelf.Scan scan;
  private long dueAt;

  Retention(Task task, Duration keep, List<Rule> rules) {
    this.task = task;
    this.keep = keep;
    this.rules = rules;
    scan = rules.get(0).entries.get();
  }

  void work() {
    if (dueAt == 0) {
      dueAt = task.now() + FIRST_WALK.toMillis();
    }
    if (task.now() < dueAt) {
      return;
    }
    for (Shelf.Entry entry : scan.next(Shelf.BATCH)) {
      rules.get(rule).dropIfOld.accept(entry, task.now() - keep.toMillis());
    }
    if (scan.finished()) {
      rule = (rule + 1) % rules.size();
      scan = rules.get(rule).entries.get();
      if (rule == 0) {
        dueAt = task.now() + BETWEEN_WALKS.toMillis();
      }
    }
  }
}
