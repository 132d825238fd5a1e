package io.freshspot.wire;

/** The registry gave no answer. That says nothing about the record: keep it and try again. */
public final class RegistryUnavailableException extends ClusterException {
  private static final long serialVersionUID = 1;

  public RegistryUnavailableException(String message) {
    super(message);
  }
}
