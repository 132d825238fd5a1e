package io.freshspot.cli;

import io.freshspot.cli.config.UsageException;
import io.freshspot.cli.output.StandardOutput;
import io.freshspot.cli.output.TerminalText;
import io.freshspot.client.ServiceFailedException;
import io.freshspot.local.LocalClusterException;
import io.freshspot.wire.ClusterException;
import io.freshspot.wire.UnusableRecordException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.common.KafkaException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever stopped a command into a line on standard error and an exit status. */
final class Failures {
  static final int FAILED = 1;
  static final int BAD_USAGE = 2;

  private Failures() {}

  static int reportUsage(ParameterException e) {
    String hint = "see '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'";
    if (e instanceof UnmatchedArgumentException unmatched) {
      List<String> similar = unmatched.getSuggestions();
      hint = similar.isEmpty() ? hint : "did you mean '" + similar.get(0) + "'?";
    }
    return say(e.getCommandLine().getErr(), describe(e) + " (" + hint + ")", BAD_USAGE);
  }

  static int report(Throwable e, PrintWriter err) {
    if (e instanceof StandardOutput.Failure failure) {
      return failure.closedPipe() ? 0 : say(err, describe(e), FAILED);
    }
    if (e instanceof OutOfMemoryError) {
      return say(err, "out of memory; give Java more, as in JAVA_OPTS=-Xmx4g", FAILED);
    }
    if (e instanceof ServiceFailedException) {
      return say(err, describe(e), FAILED);
    }
    if (isUsersToMend(e)) {
      return say(err, describe(e), BAD_USAGE);
    }
    // Anything else is a bug, and its trace is what a report needs.
    e.printStackTrace(err);
    return FAILED;
  }

  private static boolean isUsersToMend(Throwable e) {
    return e instanceof UsageException
        || e instanceof IllegalArgumentException
        || e instanceof UnusableRecordException
        || e instanceof ClusterException
        || e instanceof LocalClusterException
        || e instanceof KafkaException
        || e instanceof IOException
        || e instanceof UncheckedIOException;
  }

  private static String describe(Throwable e) {
    if (e instanceof UncheckedIOException io
        && io.getCause() instanceof NoSuchFileException cause) {
      return describe(cause);
    }
    // Kafka wraps the real cause in words such as "Failed to construct kafka consumer".
    if (e instanceof KafkaException && e.getCause() instanceof KafkaException cause) {
      return e.getMessage() + ": " + describe(cause);
    }
    if (e instanceof NoSuchFileException missing) {
      return missing.getFile() + ": no such file or folder";
    }
    if (e instanceof AccessDeniedException denied) {
      return denied.getFile() + ": permission denied";
    }
    return Objects.requireNonNullElse(e.getMessage(), e.toString());
  }

  private static int say(PrintWriter err, String message, int status) {
    String line = message.replaceAll("\\s*\\p{Cc}[\\s\\p{Cc}]*", " ").strip();
    err.println("freshspot: " + TerminalText.safe(line));
    return status;
  }
}
