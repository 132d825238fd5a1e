package io.freshspot.stream.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class BacklogGateTest {
  private final BacklogGate gate = new BacklogGate(Duration.ofMinutes(5));

  @Test
  void aHoldThatEndedWhileNoRegionWasHereDoesNotShortenTheNext() {
    assertThat(gate.isOn(0)).isTrue();
    gate.passed(10_000, 10_500);
    assertThat(gate.isOn(3_600_000)).isTrue();
    assertThat(gate.isOn(3_900_000)).isFalse();
  }

  @Test
  void passesThatAreAllSlowDoNotProlongAHold() {
    assertThat(gate.isOn(0)).isTrue();
    gate.passed(280_000, 290_000);
    assertThat(gate.isOn(299_000)).isTrue();
    assertThat(gate.isOn(300_000)).isFalse();
  }

  @Test
  void aPassThatBeganBeforeWaitingRecordsWereReleasedLiftsNothing() {
    gate.released(10_200);
    gate.passed(10_000, 10_500);
    assertThat(gate.isOn(10_600)).isTrue();
    gate.passed(12_000, 12_500);
    assertThat(gate.isOn(12_600)).isFalse();
  }
}
