package io.freshspot.cli.output;

import java.io.PrintWriter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A mixin without flags that gives a command its two streams. */
@picocli.CommandLine.Command
public final class Console {
  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  /** Prints a result that has no table. The others go through {@link ResultOutput}. */
  public void print(String json) {
    PrintWriter out = command.commandLine().getOut();
    out.println(json);
    out.flush();
  }

  /** Tells the user something on standard error. Control characters in ids are defused. */
  public void say(String line) {
    err().println(TerminalText.safe(line));
    err().flush();
  }

  PrintWriter err() {
    return command.commandLine().getErr();
  }
}
