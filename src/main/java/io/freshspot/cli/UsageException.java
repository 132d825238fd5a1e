package io.freshspot.cli;

/** Bad usage or input, which the user can mend. The message is all that she sees. */
final class UsageException extends RuntimeException {
  UsageException(String message) {
    super(message);
  }

  UsageException(String message, Throwable cause) {
    super(message, cause);
  }
}
