package io.freshspot.stream.runtime;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Rations a task's background work, since all of a thread's tasks share one transaction. */
@FunctionalInterface
public interface TimeSlicer {
  /** Runs one slice of work, or none for now. The work stops soon after its argument says so. */
  void slice(Consumer<BooleanSupplier> work);

  /**
   * Slices of a fifth of a second, with a rest after each long one so that records keep flowing.
   */
  final class Timed implements TimeSlicer {
    private static final long SLICE_NANOS = Duration.ofMillis(200).toNanos();

    private long restOwed;
    private long restEnds = System.nanoTime();

    @Override
    public void slice(Consumer<BooleanSupplier> work) {
      long start = System.nanoTime();
      if (restOwed > 0) {
        // The rest is counted from this call. Counted from the end of the slice, it could pass
        // entirely in other tasks' slices, with no record processed in between.
        restEnds = start + restOwed;
        restOwed = 0;
      }
      if (start - restEnds < 0) {
        return;
      }
      work.accept(() -> System.nanoTime() - start > SLICE_NANOS);
      long spent = System.nanoTime() - start;
      restOwed = spent > SLICE_NANOS ? spent / 2 : 0;
    }
  }
}
