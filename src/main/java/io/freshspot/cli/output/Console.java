package io.freshspot.cli.output;

import io.freshspot.wire.PlainJson;
import java.io.PrintWriter;
import org.apache.avro.specific.SpecificRecord;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A mixin without flags that gives a command its two streams. */
@picocli.CommandLine.Command
public final class Console {
  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  /** Prints a result on standard output. */
  public void print(SpecificRecord record) {
    print(PlainJson.of(record));
  }

  public void print(String json) {
    PrintWriter out = command.commandLine().getOut();
    out.println(json);
    out.flush();
  }

  /** Tells the user something on standard error. Control characters in ids are defused. */
  public void say(String line) {
    err().println(line.replaceAll("\\p{Cc}", "?"));
    err().flush();
  }

  PrintWriter err() {
    return command.commandLine().getErr();
  }
}
