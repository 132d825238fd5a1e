package io.freshspot.files;

import io.freshspot.files.source.MessageText;
import org.jspecify.annotations.Nullable;

/** A file cannot be read. The message is one line that names the file and the cause. */
public final class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public BadInputException(String message, @Nullable Throwable cause) {
    super(MessageText.oneLine(message), cause);
  }
}
