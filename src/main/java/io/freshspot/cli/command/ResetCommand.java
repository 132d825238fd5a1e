package io.freshspot.cli.command;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.freshspot.cli.config.Settings;
import io.freshspot.cli.config.StateFolder;
import io.freshspot.cli.config.UsageException;
import io.freshspot.cli.option.ClusterOptions;
import io.freshspot.cli.option.Converters;
import io.freshspot.cli.output.Console;
import io.freshspot.client.Deployment;
import io.freshspot.stream.Service;
import io.freshspot.wire.Cluster;
import io.freshspot.wire.ClusterAdmin;
import io.freshspot.wire.Finding;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "reset",
    sortOptions = false,
    description = {
      "Make a stopped service reprocess its input topics from the start.",
      "Deletes the group's offsets, the changelogs, the internal topics and this machine's stores."
          + " Input and output topics stay, and sequence numbers go on. Run it on every machine that has a state folder, with"
          + " the settings that 'serve' has there, before any instance starts again."
    })
public final class ResetCommand implements Callable<Integer> {
  @Option(
      names = "--local",
      paramLabel = "DIR",
      description = "Reset what 'serve --local DIR' keeps, starting its broker for the moment.")
  private @Nullable Path local;

  @Option(
      names = "--timeout",
      paramLabel = "SPAN",
      defaultValue = "25s",
      converter = Converters.Span.class,
      description =
          "How long to wait for stopped instances' sessions to end (default: ${DEFAULT-VALUE}).")
  private Duration timeout = Duration.ZERO;

  @Mixin private ClusterOptions clusterOptions = new ClusterOptions();
  @Mixin private Console console = new Console();

  /** What is printed; {@code dropped} counts the offsets that each input topic no longer has. */
  record Result(List<String> topics, List<String> stateFolders, Map<String, Long> dropped) {}

  @Override
  public Integer call() throws IOException {
    try (OwnedResources resources = new OwnedResources()) {
      Settings settings = clusterOptions.settings();
      if (local != null) {
        clusterOptions.refuseAnOutsideCluster("--local runs its own");
        if (!Files.isDirectory(local.resolve("kafka"))) {
          throw new UsageException(local + " is no folder of 'serve --local'");
        }
        settings = ServiceLauncher.startLocalCluster(resources, settings, local, 0, 0);
      }
      Cluster cluster = settings.cluster();
      cluster.checkConnection();
      List<StateFolder> folders = new ArrayList<>();
      for (Path path : StateFolder.used(settings, cluster)) {
        folders.add(resources.own(() -> StateFolder.take(path, "stop the service first")));
      }
      reset(cluster, resources.own(() -> new Deployment(cluster)), folders);
    }
    return 0;
  }

  private void reset(Cluster cluster, Deployment deployment, List<StateFolder> folders)
      throws IOException {
    if (!deployment.exists()) {
      throw new UsageException(
          "Kafka at " + cluster.bootstrap() + " has none of the input topics; check topic.prefix");
    }
    requireRights(cluster);
    requireStopped(cluster, deployment);
    Map<String, Long> dropped = deployment.droppedInputs();
    // The stores go first: left beside new changelogs, they would be taken for the truth.
    for (StateFolder folder : folders) {
      folder.deleteStores(cluster);
    }
    List<String> topics = deployment.reset(Service.changelogTopics(cluster));
    List<String> paths = folders.stream().map(folder -> folder.path().toString()).toList();
    console.print(new ObjectMapper().writeValueAsString(new Result(topics, paths, dropped)));
    dropped.forEach(
        (topic, offsets) ->
            console.say(
                "Retention has dropped the first %s offsets of %s, which cannot be reprocessed."
                    .formatted(offsets, topic)));
    if (dropped.isEmpty()) {
      console.say("Retention has dropped nothing: every input will be reprocessed.");
    }
    if (folders.isEmpty()) {
      console.say("No state folder was found here; reset wherever the service keeps one, too.");
    }
  }

  private void requireRights(Cluster cluster) {
    try (ClusterAdmin admin = new ClusterAdmin(cluster)) {
      List<Finding> lacking = admin.checkReset();
      if (!lacking.isEmpty()) {
        lacking.stream().skip(1).map(Finding::line).forEach(console::say);
        throw new UsageException("nothing was deleted. " + lacking.get(0).line());
      }
    }
  }

  private void requireStopped(Cluster cluster, Deployment deployment) {
    if (local != null) {
      // Nobody else knows the port that the broker has just taken.
      deployment.evictInstances();
    }
    if (deployment.isRunning()) {
      console.say("The group still has members; waiting to see if they have stopped.");
      if (!deployment.awaitStopped(timeout)) {
        throw new UsageException(
            "the service is running in the group " + cluster.applicationId() + "; stop it first");
      }
    }
  }
}
