package io.freshspot.internal;

import java.math.BigDecimal;

/** Numbers as a message shows them. */
public final class NumberText {
  private NumberText() {}

  /** Without an exponent or a needless ".0", unless it is huge or no number. */
  public static String plain(double value) {
    return Math.abs(value) < 1e15
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}
