package io.freshspot.wire;

/** The registry gave no answer. That says nothing about the record: keep it and try again. */
public final class RegistryUnavailableException extends ClusterException {
  private static final long serialVersionUID = 1;

  private final boolean aboutOneSchema;

  public RegistryUnavailableException(String message) {
    this(message, false);
  }

  public RegistryUnavailableException(String message, boolean aboutOneSchema) {
    super(message);
    this.aboutOneSchema = aboutOneSchema;
  }

  /** Whether the registry answers for other schemas. If that lasts, the record is refused. */
  public boolean isAboutOneSchema() {
    return aboutOneSchema;
  }
}
