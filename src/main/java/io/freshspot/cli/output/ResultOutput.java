package io.freshspot.cli.output;

import java.io.PrintWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * A mixin with {@code --format}: standard output, as JSON or as tables. It names no Avro type, as
 * picocli would load it and slow the start of {@code solve}.
 */
public final class ResultOutput {
  enum Format {
    JSON,
    TABLE
  }

  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "json or table (default: table on a terminal, else json).")
  private @Nullable Format format;

  public boolean wantsTable() {
    return format == null ? out() instanceof TerminalWriter : format == Format.TABLE;
  }

  /** The columns that a table may fill. */
  public int width() {
    return out() instanceof TerminalWriter terminal ? terminal.width() : TerminalProbe.USUAL_WIDTH;
  }

  public void printJson(String json) {
    print(List.of(out() instanceof TerminalWriter ? TerminalText.safeJson(json) : json));
  }

  /** Prints lines that are already safe, such as those of a {@link TextTable}. */
  public void print(List<String> lines) {
    lines.forEach(out()::println);
    out().flush();
  }

  private PrintWriter out() {
    return command.commandLine().getOut();
  }
}
