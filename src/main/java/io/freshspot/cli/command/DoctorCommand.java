package io.freshspot.cli.command;

import io.freshspot.cli.option.ClusterOptions;
import io.freshspot.cli.output.Console;
import io.freshspot.cli.output.FindingPrinter;
import io.freshspot.cli.output.ResultOutput;
import io.freshspot.wire.Cluster;
import io.freshspot.wire.ClusterAdmin;
import io.freshspot.wire.Finding;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "doctor",
    sortOptions = false,
    description = {
      "Check the brokers, topics, changelogs, rights and registry against what the service needs.",
      "Prints each finding with its remedy, and changes nothing. Give it the settings and the account of 'serve'."
          + " Exits with 2 if 'serve' would refuse to start, with 1 if it would stay unready, and else with 0."
    })
public final class DoctorCommand implements Callable<Integer> {
  @Mixin private ClusterOptions clusterOptions = new ClusterOptions();
  @Mixin private ResultOutput output = new ResultOutput();
  @Mixin private Console console = new Console();

  @Override
  public Integer call() throws IOException {
    Cluster cluster = clusterOptions.connect();
    List<Finding> findings = new ArrayList<>();
    try (ClusterAdmin admin = new ClusterAdmin(cluster)) {
      ClusterAdmin.Snapshot snapshot = admin.snapshot();
      findings.addAll(snapshot.check());
      findings.addAll(snapshot.hangingTransactions());
      findings.addAll(admin.checkRegistry());
    }
    findings.sort(Comparator.comparing(Finding::severity));
    for (Finding finding : findings) {
      FindingPrinter.print(output, finding);
    }
    if (findings.isEmpty()) {
      console.say("Nothing is wrong.");
      return 0;
    }
    return switch (findings.get(0).severity()) {
      case ERROR -> verdict("'serve' would refuse to start.", 2);
      case BLOCKED -> verdict("'serve' would stay unready.", 1);
      case WARNING -> verdict("'serve' would run, with these warnings.", 0);
    };
  }

  private int verdict(String words, int status) {
    console.say(words);
    return status;
  }
}
