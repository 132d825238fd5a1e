package io.freshspot.wire;

import io.freshspot.wire.format.SafeText;

/**
 * Kafka or the registry cannot be used as configured. The message names the cause in one line and
 * holds no secret; there is no chained cause, because a library's message may hold one.
 */
public sealed class ClusterException extends RuntimeException permits RegistryUnavailableException {
  private static final long serialVersionUID = 1;

  public ClusterException(String message) {
    super(SafeText.line(message));
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
