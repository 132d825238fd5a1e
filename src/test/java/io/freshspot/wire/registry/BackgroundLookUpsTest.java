package io.freshspot.wire.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.awaitility.Awaitility.await;

import io.freshspot.wire.RegistryUnavailableException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class BackgroundLookUpsTest {
  private final AtomicLong nanos = new AtomicLong();

  @Test
  void afterAFailureNobodyAsksForFourTimesAsLongAsItTook() {
    BackgroundLookUps lookUps = new BackgroundLookUps("it", Duration.ofMinutes(1), nanos::get);
    AtomicInteger asked = new AtomicInteger();
    assertThatExceptionOfType(RegistryUnavailableException.class)
        .isThrownBy(
            () ->
                lookUps.await(
                    "a",
                    () -> {
                      nanos.set(Duration.ofSeconds(1).toNanos());
                      throw new RegistryUnavailableException("down");
                    }));

    nanos.set(Duration.ofMillis(4_999).toNanos());
    assertThatExceptionOfType(RegistryUnavailableException.class)
        .isThrownBy(() -> lookUps.await("b", asked::incrementAndGet))
        .withMessage("down");

    nanos.set(Duration.ofSeconds(5).toNanos());
    assertThat(lookUps.<Integer>await("a", asked::incrementAndGet)).isEqualTo(1);
  }

  @Test
  void aLateAnswerIsCollectedEvenDuringTheBackOff() {
    BackgroundLookUps lookUps = new BackgroundLookUps("it", Duration.ofMillis(1), nanos::get);
    CompletableFuture<String> answer = new CompletableFuture<>();
    assertThatExceptionOfType(RegistryUnavailableException.class)
        .isThrownBy(() -> lookUps.await("a", answer::join));

    answer.complete("late");

    await()
        .atMost(Duration.ofMinutes(1))
        .ignoreException(RegistryUnavailableException.class)
        .until(() -> lookUps.await("a", () -> "asked again").equals("late"));
  }
}
