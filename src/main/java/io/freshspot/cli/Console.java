package io.freshspot.cli;

import io.freshspot.wire.PlainJson;
import java.io.PrintWriter;
import org.apache.avro.specific.SpecificRecord;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A mixin without flags that gives a command its two streams. */
@picocli.CommandLine.Command
final class Console {
  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  /** Prints a result on standard output. */
  void print(SpecificRecord record) {
    print(PlainJson.of(record));
  }

  void print(String json) {
    PrintWriter out = command.commandLine().getOut();
    out.println(json);
    out.flush();
  }

  /** Tells the user something on standard error. Control characters in ids are defused. */
  void say(String line) {
    err().println(line.replaceAll("\\p{Cc}", "?"));
    err().flush();
  }

  PrintWriter err() {
    return command.commandLine().getErr();
  }
}
