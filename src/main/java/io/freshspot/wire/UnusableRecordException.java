package io.freshspot.wire;

import io.freshspot.wire.format.SafeText;

/** The record itself is at fault, so trying again cannot help. The message is one short line. */
public final class UnusableRecordException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Reason reason;

  public UnusableRecordException(Reason reason, String message) {
    // Bad records can come in floods, and where they were noticed tells nothing.
    super(SafeText.line(message), null, false, false);
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
