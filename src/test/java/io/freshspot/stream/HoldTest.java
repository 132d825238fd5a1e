package io.freshspot.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class HoldTest {
  private final Hold hold = new Hold(Duration.ofMinutes(5));

  @Test
  void aHoldThatEndedWhileNoRegionWasHereDoesNotShortenTheNext() {
    assertThat(hold.isOn(0)).isTrue();
    hold.passed(10_000, 10_500);
    assertThat(hold.isOn(3_600_000)).isTrue();
    assertThat(hold.isOn(3_900_000)).isFalse();
  }

  @Test
  void passesThatAreAllSlowDoNotProlongAHold() {
    assertThat(hold.isOn(0)).isTrue();
    hold.passed(280_000, 290_000);
    assertThat(hold.isOn(299_000)).isTrue();
    assertThat(hold.isOn(300_000)).isFalse();
  }

  @Test
  void aPassThatBeganBeforeWaitingRecordsWereReleasedLiftsNothing() {
    hold.released(10_200);
    hold.passed(10_000, 10_500);
    assertThat(hold.isOn(10_600)).isTrue();
    hold.passed(12_000, 12_500);
    assertThat(hold.isOn(12_600)).isFalse();
  }
}
