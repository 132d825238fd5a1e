package io.freshspot.wire.registry;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.freshspot.wire.RegistryUnavailableException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a registry from holding up the thread that decodes.
 *
 * <p>A look-up runs on a thread of its own, and the caller waits for it only briefly. One that
 * takes longer goes on, and a later call collects its result, so a slow registry still gets its
 * answers through. After a failure, calls fail at once for four times as long as that one took.
 */
public final class BackgroundLookUps {
  public static final Duration WAIT = Duration.ofSeconds(2);

  private static final long MIN_BACK_OFF_NANOS = Duration.ofMillis(500).toNanos();
  private static final int BACK_OFF_FACTOR = 4;
  private static final int MAX_UNCOLLECTED = 100;

  private static final ExecutorService THREADS =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "freshspot-registry");
            thread.setDaemon(true);
            return thread;
          });

  private final String registry;
  private final Duration wait;
  private final LongSupplier nanoClock;
  private final Cache<String, CompletableFuture<?>> uncollected =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumSize(MAX_UNCOLLECTED)
          .expireAfterWrite(Duration.ofMinutes(2))
          .build();
  private volatile @Nullable BackOff backOff;

  private record BackOff(String cause, long untilNanos) {}

  public BackgroundLookUps(String registry, Duration wait, LongSupplier nanoClock) {
    this.registry = registry;
    this.wait = wait;
    this.nanoClock = nanoClock;
  }

  /**
   * The look-up's result. Look-ups with the same key must be interchangeable.
   *
   * @throws RegistryUnavailableException if the look-up does, or if it is slow
   */
  @SuppressWarnings("unchecked")
  public // Equal keys mean equal types.
  <V> V await(String key, Supplier<V> lookUp) {
    long start = nanoClock.getAsLong();
    CompletableFuture<?> call = uncollected.getIfPresent(key);
    BackOff recent = backOff;
    boolean answered = call != null && call.isDone() && !call.isCompletedExceptionally();
    if (!answered && recent != null && start - recent.untilNanos() < 0) {
      throw new RegistryUnavailableException(recent.cause());
    }
    if (call == null || call.isCompletedExceptionally()) {
      call = CompletableFuture.supplyAsync(lookUp, THREADS);
      uncollected.put(key, call);
    }
    try {
      V result = (V) call.get(wait.toNanos(), TimeUnit.NANOSECONDS);
      uncollected.invalidate(key);
      backOff = null;
      return result;
    } catch (TimeoutException e) {
      throw failed(registry + " has not answered within " + wait.toMillis() + " ms", start);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RegistryUnavailableException outage) {
        throw failed(outage.getMessage(), start);
      }
      throw new IllegalStateException("a schema look-up failed", e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RegistryUnavailableException("interrupted while waiting for " + registry);
    }
  }

  private RegistryUnavailableException failed(String cause, long start) {
    long now = nanoClock.getAsLong();
    backOff =
        new BackOff(cause, now + Math.max(MIN_BACK_OFF_NANOS, BACK_OFF_FACTOR * (now - start)));
    return new RegistryUnavailableException(cause);
  }
}
