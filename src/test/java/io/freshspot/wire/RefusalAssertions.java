package io.freshspot.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** The assertion that a record is refused, and for what. */
public final class RefusalAssertions {
  private RefusalAssertions() {}

  public static void assertRefused(Reason reason, String messagePart, ThrowingCallable step) {
    assertThatExceptionOfType(UnusableRecordException.class)
        .isThrownBy(step)
        .withMessageContaining(messagePart)
        .satisfies(e -> assertThat(e.reason()).isEqualTo(reason));
  }
}
