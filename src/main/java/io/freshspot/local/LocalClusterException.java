package io.freshspot.local;

import org.jspecify.annotations.Nullable;

/** The local broker or registry cannot start. The message names the cause in one line. */
public final class LocalClusterException extends RuntimeException {
  private static final long serialVersionUID = 1;

  LocalClusterException(String message, @Nullable Throwable cause) {
    super(message.replaceAll("\\s+", " "), cause);
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
