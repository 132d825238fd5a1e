package io.freshspot.wire;

import org.jspecify.annotations.Nullable;

/**
 * Something about a cluster that an operator should know.
 *
 * @param subject the topic, group or setting that it is about
 * @param remedy what to do, in words
 * @param command a shell command that does it, if there is one
 */
public record Finding(
    Severity severity, String subject, String problem, String remedy, @Nullable String command) {
  /** The gravest comes first. */
  public enum Severity {
    /** The service refuses to start. */
    ERROR,
    /** The service runs, but stays unready until this is mended. */
    BLOCKED,
    /** The service works. */
    WARNING
  }

  /** All of it in one line. */
  public String line() {
    return subject + ": " + problem + ". " + remedy + (command == null ? "" : ": " + command);
  }
}
