package io.freshspot.files;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;

/** A file or folder, how to read it and whom to tell. The path {@code -} is standard input. */
public record Source(Path path, ReadOptions options, ReadListener listener) {
  /** A source that is read with the default options, and silently. */
  public static Source of(Path path) {
    return new Source(path, ReadOptions.DEFAULT, new ReadListener() {});
  }

  boolean isStandardInput() {
    return path.toString().equals("-");
  }

  boolean isFolder() {
    return !isStandardInput() && Files.isDirectory(path);
  }

  String name() {
    return isStandardInput() ? "standard input" : path.toString();
  }

  BadInputException error(String cause) {
    return new BadInputException(name() + ": " + cause, null);
  }

  BadInputException error(long line, String cause) {
    return error("line " + line + ": " + cause);
  }

  BadInputException error(IOException cause) {
    String reason;
    if (cause instanceof NoSuchFileException) {
      reason = "no such file";
    } else if (cause instanceof AccessDeniedException) {
      reason = "permission denied";
    } else {
      reason = Objects.requireNonNullElse(cause.getMessage(), "the file is cut short or damaged");
    }
    return new BadInputException(name() + ": " + reason, cause);
  }
}
