package io.freshspot.cli.command;

import io.freshspot.cli.option.ClusterOptions;
import io.freshspot.cli.output.Console;
import io.freshspot.client.Sender;
import java.time.Instant;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "forget",
    sortOptions = false,
    description = {
      "Erase a user's position, profile, friendships and answers. An opt-out stays.",
      "Events about her that are dated before now stay ignored, even if they arrive later."
    })
public final class ForgetCommand implements Runnable {
  @Parameters(paramLabel = "USER", description = "The user's id.")
  private String user = "";

  @Mixin private ClusterOptions clusterOptions = new ClusterOptions();
  @Mixin private Console console = new Console();

  @Override
  public void run() {
    try (Sender sender = new Sender(clusterOptions.connectToWrite())) {
      sender.forget(user, Instant.now());
      sender.flush();
    }
    console.say("Sent FORGET for " + user + ".");
  }
}
