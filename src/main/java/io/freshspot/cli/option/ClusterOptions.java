package io.freshspot.cli.option;

import io.freshspot.cli.config.Setting;
import io.freshspot.cli.config.Settings;
import io.freshspot.cli.config.UsageException;
import io.freshspot.wire.Cluster;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags of every command that reaches a cluster. */
public final class ClusterOptions {
  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = {"--bootstrap", "--bootstrap-server"},
      paramLabel = "HOST:PORT",
      description = "The brokers (default: localhost:9092).")
  private @Nullable String bootstrap;

  @Option(
      names = "--registry",
      paramLabel = "URL",
      description = "The schema registry (default: http://localhost:8081).")
  private @Nullable String registry;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A properties file of settings. FRESHSPOT_* variables beat it.")
  private @Nullable Path config;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "One setting, ours or Kafka's. Beats the variables; may be repeated.")
  private List<String> assignments = new ArrayList<>();

  /** For a command that is about to start a cluster of its own. */
  public void refuseAnOutsideCluster(String why) {
    if (bootstrap != null || registry != null) {
      throw new UsageException("--bootstrap and --registry name an outside cluster, but " + why);
    }
  }

  public Settings settings() {
    Map<String, String> flags = new HashMap<>();
    for (String assignment : assignments) {
      int equals = assignment.indexOf('=');
      if (equals < 1) {
        throw new UsageException("--set takes KEY=VALUE, such as --set topic.prefix=paris");
      }
      flags.put(assignment.substring(0, equals), assignment.substring(equals + 1));
    }
    if (bootstrap != null) {
      flags.put(Setting.BOOTSTRAP_SERVERS.key, bootstrap);
    }
    if (registry != null) {
      flags.put(Setting.SCHEMA_REGISTRY_URL.key, registry);
    }
    return Settings.load(
        flags,
        System.getenv(),
        config,
        warning -> command.commandLine().getErr().println("warning: " + warning));
  }

  /** The cluster, once its brokers have answered. */
  public Cluster connect() {
    Cluster cluster = settings().cluster();
    cluster.checkConnection();
    return cluster;
  }

  /** The cluster, ready to be written to even if the service has never run. */
  public Cluster connectToWrite() {
    Cluster cluster = connect();
    cluster.checkRegistry();
    cluster.createMissingTopics();
    return cluster;
  }
}
