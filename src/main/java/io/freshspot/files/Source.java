package io.freshspot.files;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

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

  /** Another file, read in the same way. */
  Source at(Path other) {
    return new Source(other, options, listener);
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
    } else if (cause instanceof EOFException || cause.getMessage() == null) {
      reason = "the file is cut short or damaged";
    } else if (cause instanceof JsonProcessingException json) {
      reason = Json.describe(json);
    } else {
      reason = "cannot be read: " + cause.getMessage();
    }
    return new BadInputException(name() + ": " + reason, cause);
  }
}
