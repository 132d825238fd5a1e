package io.freshspot.files.source;

/** One row cannot be used; the rest of the file still can. */
public final class BadRowException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String reason;

  public BadRowException(String reason) {
    // A dirty file has millions of these, and nobody reads their stack traces.
    super(reason, null, false, false);
    this.reason = reason;
  }

  public String reason() {
    return reason;
  }
}
