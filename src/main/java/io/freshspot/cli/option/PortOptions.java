package io.freshspot.cli.option;

import io.freshspot.cli.config.Ports;
import io.freshspot.cli.config.Setting;
import io.freshspot.cli.config.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The ports that {@code serve} and {@code demo} listen on. */
public final class PortOptions {
  @Option(
      names = "--kafka-port",
      paramLabel = "PORT",
      description = "The local broker's port; 0 takes a free one (default: " + Ports.KAFKA + ").")
  public @Nullable Integer kafka;

  @Option(
      names = "--registry-port",
      paramLabel = "PORT",
      description = "The local registry's port (default: " + Ports.REGISTRY + ").")
  public @Nullable Integer registry;

  @Option(
      names = "--http-port",
      paramLabel = "PORT",
      description = "The port of the map, health and metrics (default: 8080).")
  private @Nullable Integer http;

  public boolean nameLocalPorts() {
    return kafka != null || registry != null;
  }

  public Settings apply(Settings settings) {
    return http == null ? settings : settings.with(Setting.HTTP_PORT, http);
  }
}
