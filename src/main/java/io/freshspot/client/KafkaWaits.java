package io.freshspot.client;

import io.freshspot.wire.ClusterException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.InterruptException;

/** Waiting for Kafka, with every failure put into one line. */
final class KafkaWaits {
  private static final Duration TIMEOUT = Duration.ofSeconds(60);
  private static final Duration PAUSE = Duration.ofMillis(50);

  private KafkaWaits() {}

  static <T> T get(KafkaFuture<T> answer) {
    try {
      return answer.get();
    } catch (ExecutionException e) {
      throw new ClusterException("Kafka refused: " + e.getMessage());
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  /** Empty if the call failed with an error that was to be expected. */
  static <T> Optional<T> get(KafkaFuture<T> answer, Class<? extends ApiException> expected) {
    Throwable error =
        answer.toCompletionStage().handle((value, e) -> e).toCompletableFuture().join();
    for (Throwable cause = error; cause != null; cause = cause.getCause()) {
      if (expected.isInstance(cause)) {
        return Optional.empty();
      }
    }
    return Optional.ofNullable(get(answer));
  }

  static void until(BooleanSupplier done, String what) {
    if (!within(TIMEOUT, done)) {
      throw new ClusterException("gave up waiting for " + what);
    }
  }

  /** Whether a condition came true in time. */
  static boolean within(Duration timeout, BooleanSupplier done) {
    long start = System.nanoTime();
    while (!done.getAsBoolean()) {
      if (System.nanoTime() - start > timeout.toNanos()) {
        return false;
      }
      LockSupport.parkNanos(PAUSE.toNanos());
    }
    return true;
  }
}
