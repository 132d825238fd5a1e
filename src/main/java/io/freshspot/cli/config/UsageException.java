package io.freshspot.cli.config;

/** Bad usage or input, which the user can mend. The message is all that she sees. */
public final class UsageException extends RuntimeException {
  public UsageException(String message) {
    super(message);
  }

  UsageException(String message, Throwable cause) {
    super(message, cause);
  }
}
