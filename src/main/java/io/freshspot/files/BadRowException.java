package io.freshspot.files;

/** One row cannot be used; the rest of the file still can. */
final class BadRowException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String reason;

  BadRowException(String reason) {
    // A dirty file has millions of these, and nobody reads their stack traces.
    super(reason, null, false, false);
    this.reason = reason;
  }

  String reason() {
    return reason;
  }
}
