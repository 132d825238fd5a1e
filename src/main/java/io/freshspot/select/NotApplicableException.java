package io.freshspot.select;

/** The algorithm that was asked for does not work on this city. The message says why. */
public final class NotApplicableException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  NotApplicableException(String message) {
    super(message);
  }
}
