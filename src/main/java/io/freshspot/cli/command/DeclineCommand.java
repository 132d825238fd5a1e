package io.freshspot.cli.command;

import io.freshspot.cli.option.ClusterOptions;
import io.freshspot.cli.output.Console;
import io.freshspot.client.Sender;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "decline",
    sortOptions = false,
    description = "Decline a user's open ask, as her app would.")
public final class DeclineCommand implements Runnable {
  @Parameters(paramLabel = "USER", description = "The user's id.")
  private String user = "";

  @Option(names = "--ask", paramLabel = "ID", description = "Only if her open ask has this id.")
  private @Nullable String ask;

  @Mixin private ClusterOptions clusterOptions = new ClusterOptions();
  @Mixin private Console console = new Console();

  @Override
  public void run() {
    try (Sender sender = new Sender(clusterOptions.connectToWrite())) {
      sender.decline(user, ask, Instant.now());
      sender.flush();
    }
    console.say("Sent a decline for " + user + "; 'freshspot watch --asks' shows what it ends.");
  }
}
