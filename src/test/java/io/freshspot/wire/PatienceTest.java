package io.freshspot.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class PatienceTest {
  private final AtomicLong nanos = new AtomicLong();

  @Test
  void afterAFailureNobodyAsksForFourTimesAsLongAsItTook() {
    Patience patience = new Patience("it", Duration.ofMinutes(1), nanos::get);
    AtomicInteger asked = new AtomicInteger();
    assertThatExceptionOfType(RegistryUnavailableException.class)
        .isThrownBy(
            () ->
                patience.await(
                    "a",
                    () -> {
                      nanos.set(Duration.ofSeconds(1).toNanos());
                      throw new RegistryUnavailableException("down");
                    }));

    nanos.set(Duration.ofMillis(4_999).toNanos());
    assertThatExceptionOfType(RegistryUnavailableException.class)
        .isThrownBy(() -> patience.await("b", asked::incrementAndGet))
        .withMessage("down");

    nanos.set(Duration.ofSeconds(5).toNanos());
    assertThat(patience.<Integer>await("a", asked::incrementAndGet)).isEqualTo(1);
  }

  @Test
  void aLateAnswerIsCollectedEvenDuringTheBackOff() {
    Patience patience = new Patience("it", Duration.ofMillis(1), nanos::get);
    CompletableFuture<String> answer = new CompletableFuture<>();
    assertThatExceptionOfType(RegistryUnavailableException.class)
        .isThrownBy(() -> patience.await("a", answer::join));

    answer.complete("late");

    await()
        .atMost(Duration.ofMinutes(1))
        .ignoreException(RegistryUnavailableException.class)
        .until(() -> patience.await("a", () -> "asked again").equals("late"));
  }
}
