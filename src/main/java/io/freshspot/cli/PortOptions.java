package io.freshspot.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The ports that {@code serve} and {@code demo} listen on. */
final class PortOptions {
  @Option(
      names = "--kafka-port",
      paramLabel = "PORT",
      description = "The local broker's port; 0 takes a free one (default: " + Ports.KAFKA + ").")
  @Nullable Integer kafka;

  @Option(
      names = "--registry-port",
      paramLabel = "PORT",
      description = "The local registry's port (default: " + Ports.REGISTRY + ").")
  @Nullable Integer registry;

  @Option(
      names = "--http-port",
      paramLabel = "PORT",
      description = "The port of the map, health and metrics (default: 8080).")
  private @Nullable Integer http;

  boolean nameLocalPorts() {
    return kafka != null || registry != null;
  }

  Settings apply(Settings settings) {
    return http == null ? settings : settings.with(Setting.HTTP_PORT, http);
  }
}
