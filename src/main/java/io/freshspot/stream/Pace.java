package io.freshspot.stream;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Rations a task's background work, since all of a thread's tasks share one transaction. */
@FunctionalInterface
interface Pace {
  /** Runs one slice of work, or none for now. The work stops soon after its argument says so. */
  void slice(Consumer<BooleanSupplier> work);

  /**
   * Slices of a fifth of a second, with a rest after each long one so that records keep flowing.
   */
  final class Timed implements Pace {
    private static final long SLICE_NANOS = Duration.ofMillis(200).toNanos();

    private long restOwed;
    private long restEnds = System.nanoTime();

    @Override
    public void slice(Consumer<BooleanSupplier> work) {
      long start = System.nanoTime();
      if (restOwed > 0) {
        // The rest starts now, not at the slice's end, or other tasks' slices would use it up.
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
