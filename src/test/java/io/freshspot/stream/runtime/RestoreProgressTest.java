package io.freshspot.stream.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class RestoreProgressTest {
  private static final TopicPartition FIRST = new TopicPartition("changelog", 0);
  private static final TopicPartition SECOND = new TopicPartition("changelog", 1);

  private long now;
  private final RestoreProgress progress = new RestoreProgress(() -> now);

  @Test
  void aRestoreThatMovesShowsItsProgressAndOneThatDoesNotIsStuck() {
    progress.onRestoreStart(FIRST, "store", 1000, 4000);
    progress.onRestoreStart(SECOND, "store", 0, 1000);
    now += 80_000;
    progress.onRestoreEnd(SECOND, "store", 990);
    progress.onBatchRestored(FIRST, "store", 1599, 600);
    now += 80_000;
    assertThat(progress.cause())
        .isEqualTo("restoring state: 40% (1,600 of 4,000 changelog offsets)");
    assertThat(progress.remaining()).isEqualTo(2400);

    now += 10_000;
    assertThat(progress.cause())
        .startsWith("stuck for 90 s while restoring state: 40%")
        .contains("doctor");
  }

  @Test
  void withNothingToRestoreItIsRebalancing() {
    progress.onRestoreStart(FIRST, "store", 0, 10);
    progress.onRestoreSuspended(FIRST, "store", 0);
    now += 1_000_000;
    progress.runningChanged();
    assertThat(progress.cause()).isEqualTo("rebalancing");

    now += RestoreProgress.STUCK_AFTER.toMillis();
    assertThat(progress.cause()).startsWith("stuck for 90 s while rebalancing");
  }
}
