package io.freshspot.files.source;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.freshspot.files.BadInputException;
import io.freshspot.files.Source;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/**
 * What the readers need of a {@link Source}: what kind it is, its name, and errors that name it.
 */
public final class Sources {
  private Sources() {}

  public static boolean isStandardInput(Source source) {
    return source.path().toString().equals("-");
  }

  public static boolean isFolder(Source source) {
    return !isStandardInput(source) && Files.isDirectory(source.path());
  }

  public static String name(Source source) {
    return isStandardInput(source) ? "standard input" : source.path().toString();
  }

  /** Another file, read in the same way. */
  public static Source at(Source source, Path other) {
    return new Source(other, source.options(), source.listener());
  }

  public static BadInputException error(Source source, String cause) {
    return new BadInputException(name(source) + ": " + cause, null);
  }

  public static BadInputException error(Source source, long line, String cause) {
    return error(source, "line " + line + ": " + cause);
  }

  public static BadInputException error(Source source, IOException cause) {
    String reason;
    if (cause instanceof NoSuchFileException) {
      reason = "no such file";
    } else if (cause instanceof AccessDeniedException) {
      reason = "permission denied";
    } else if (cause instanceof EOFException || cause.getMessage() == null) {
      reason = "the file is cut short or damaged";
    } else if (cause instanceof JsonProcessingException json) {
      reason = LenientJson.describe(json);
    } else {
      reason = "cannot be read: " + cause.getMessage();
    }
    return new BadInputException(name(source) + ": " + reason, cause);
  }
}
