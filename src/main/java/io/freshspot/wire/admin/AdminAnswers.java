package io.freshspot.wire.admin;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.InterruptException;

/** Waits for the admin client's answers. */
final class AdminAnswers {
  /** A question for a coordinator is retried until its time is up, even if there can be none. */
  static final Duration COORDINATOR_TIMEOUT = Duration.ofSeconds(15);

  private AdminAnswers() {}

  /** The answer, or else the {@link KafkaException} that the call failed with. */
  static <T> T await(KafkaFuture<T> answer) {
    try {
      return answer.get();
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof KafkaException known ? known : new KafkaException(e);
    }
  }

  /**
   * The error that the call failed with, if any. A time-out is thrown, since it says nothing about
   * the question.
   */
  static Optional<ApiException> refusal(KafkaFuture<?> answer) {
    try {
      await(answer);
      return Optional.empty();
    } catch (org.apache.kafka.common.errors.TimeoutException | AuthenticationException e) {
      throw e;
    } catch (ApiException e) {
      return Optional.of(e);
    }
  }

  /** The answer, unless the call was refused. */
  static <T> Optional<T> ifGranted(KafkaFuture<T> answer) {
    return refusal(answer).isPresent() ? Optional.empty() : Optional.of(await(answer));
  }
}
