package io.freshspot.client;

/** The service has died, stalled or refused what it should have taken. The message is one line. */
public final class ServiceFailedException extends RuntimeException {
  public ServiceFailedException(String message) {
    super(message);
  }
}
