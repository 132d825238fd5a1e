package io.freshspot.stream.index;

import io.freshspot.stream.runtime.RoundThreads;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Works on one {@link CityIndex} away from the stream thread, one job after the other. Its methods
 * are for the stream thread. Once a job has thrown, no other runs, and {@link #handOverIfIdle}
 * throws.
 */
public final class IndexWorker {
  /** Enough work to last until the stream thread's next slice. */
  private static final int MOST_JOBS = 256;

  private final CityIndex index;
  private final RoundThreads threads;
  private final IndexChanges changes = new IndexChanges();
  private final AtomicInteger jobs = new AtomicInteger();
  private CompletableFuture<?> last = CompletableFuture.completedFuture(true);
  private volatile boolean closed;

  public IndexWorker(CityIndex index, RoundThreads threads) {
    this.index = index;
    this.threads = threads;
  }

  /** The changes that the next job will see. */
  public IndexChanges changes() {
    return changes;
  }

  public void handOver() {
    if (!changes.isEmpty()) {
      var unused = submit(() -> true);
    }
  }

  public void handOverIfIdle() {
    if (last.isDone()) {
      last.join();
      handOver();
    }
  }

  /** Whether reading more of the stores would only fill the heap. */
  public boolean isBehind() {
    return jobs.get() >= MOST_JOBS;
  }

  /**
   * Drops the changes if too many wait behind a job that is still under way, and tells whether it
   * did. That job is then the last whose result is right.
   */
  public boolean dropChangesIfOverfull() {
    boolean overfull = !last.isDone() && changes.size() > threads.mostQueuedChanges();
    if (overfull) {
      var unused = changes.take();
    }
    return overfull;
  }

  /** Brings the map up to date with the changes so far. */
  public CompletableFuture<?> updateMap() {
    return submit(
        () -> {
          index.updateMap();
          return true;
        });
  }

  /**
   * Brings the city up to date with the changes so far and with no later one, and then runs a job.
   *
   * @param cutoff the users who checked in after it are present
   */
  public <T> CompletableFuture<Timed<T>> afterCount(long cutoff, Supplier<T> job) {
    return submit(
        () -> {
          long start = System.nanoTime();
          try (RoundThreads.Turns turns = threads.turns()) {
            if (!index.catchUp(cutoff, () -> closed || !turns.awaitNext())) {
              throw new CancellationException();
            }
          }
          return new Timed<>(job.get(), System.nanoTime() - start);
        });
  }

  /** A result, and how long the count and the job took. */
  public record Timed<T>(T result, long nanos) {}

  private <T> CompletableFuture<T> submit(Supplier<T> job) {
    Consumer<CityIndex> change = changes.take();
    jobs.incrementAndGet();
    CompletableFuture<T> result =
        last.thenApplyAsync(
            unused -> {
              if (closed) {
                throw new CancellationException();
              }
              change.accept(index);
              jobs.decrementAndGet();
              return job.get();
            },
            threads);
    last = result;
    return result;
  }

  /** Drops the jobs that wait, and stops a count. */
  public void close() {
    closed = true;
  }
}
