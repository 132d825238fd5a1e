package io.freshspot.cli.command;

import io.freshspot.cli.config.Ports;
import io.freshspot.cli.config.Setting;
import io.freshspot.cli.config.Settings;
import io.freshspot.cli.config.StateFolder;
import io.freshspot.cli.output.Console;
import io.freshspot.client.ServiceFailedException;
import io.freshspot.local.LocalCluster;
import io.freshspot.stream.Service;
import io.freshspot.stream.ServiceConfig;
import io.freshspot.web.WebConfig;
import io.freshspot.web.WebServer;
import io.freshspot.wire.Cluster;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/**
 * Wires up one instance of the service with its HTTP server, for {@code serve} and {@code demo}.
 */
public final class ServiceLauncher {
  private static final int MOST = 1_000_000;

  private ServiceLauncher() {}

  /** Finds what is wrong with the settings before anything slow is started. */
  public static void check(Settings settings) {
    settings.cluster();
    settings.number(Setting.NUM_STREAM_THREADS, 1, 1000);
    settings.number(Setting.NUM_STANDBY_REPLICAS, 0, 1000);
    serviceConfig(settings, Path.of(""), "", "");
    webConfig(settings);
  }

  /** Starts a broker and a registry in a folder, and gives settings that lead to them. */
  static Settings startLocalCluster(
      OwnedResources resources, Settings settings, Path folder, int kafkaPort, int registryPort)
      throws IOException {
    LocalCluster local = resources.own(() -> LocalCluster.start(folder, kafkaPort, registryPort));
    return settings
        .with(Setting.BOOTSTRAP_SERVERS, local.bootstrap())
        .with(Setting.SCHEMA_REGISTRY_URL, local.registryUrl())
        .with(
            Setting.STATE_DIR,
            settings.given(Setting.STATE_DIR).orElse(folder.resolve("state").toString()));
  }

  /** Returns once the stream threads have started. Health is answered before that. */
  static Service start(OwnedResources resources, Settings settings, Console console)
      throws IOException {
    Cluster cluster = settings.cluster();
    cluster.checkConnection();
    StateFolder state = resources.own(() -> StateFolder.take(settings, cluster));
    Optional<String> givenId = settings.given(Setting.INSTANCE_ID);
    String id = givenId.isPresent() ? givenId.get() : state.instanceId();
    WebConfig web = webConfig(settings);
    ServiceConfig config =
        serviceConfig(settings, state.path(), id, advertisedHost(settings) + ":" + web.port());
    PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    Service service = resources.own(() -> new Service(cluster, config, meters));
    WebServer server = resources.own(() -> WebServer.start(service, cluster, meters, web));
    console.say("Map:      " + server.address());
    console.say("Kafka:    " + cluster.bootstrap());
    console.say("Registry: " + withoutPasswords(settings.text(Setting.SCHEMA_REGISTRY_URL)));
    console.say("State:    " + state.path());
    service.start();
    return service;
  }

  static ServiceFailedException death(Service service) {
    return new ServiceFailedException("the service is " + service.health().cause());
  }

  private static String withoutPasswords(String urls) {
    return urls.replaceAll("//[^/]*@", "//");
  }

  private static ServiceConfig serviceConfig(
      Settings settings, Path stateDir, String instanceId, String address) {
    return new ServiceConfig(
        stateDir,
        instanceId,
        address,
        (long) settings.number(Setting.STORE_MEMORY_MB, 16, MOST) << 20,
        Duration.ofDays(settings.number(Setting.RETENTION_DAYS, 1, MOST)),
        Duration.ofSeconds(settings.number(Setting.BACKLOG_HOLD_SECONDS, 0, MOST)));
  }

  /** Replaces port 0 by a free port, because the service advertises it before the server starts. */
  private static WebConfig webConfig(Settings settings) {
    WebConfig asked =
        new WebConfig(
            settings.text(Setting.HTTP_HOST),
            settings.number(Setting.HTTP_PORT, 0, Ports.MAX),
            settings.given(Setting.HTTP_TOKEN).orElse(null),
            settings.given(Setting.MAP_TILE_URL).orElse(null));
    int port = Ports.claim(asked.host(), asked.port(), "the HTTP server");
    return new WebConfig(asked.host(), port, asked.token(), asked.tileUrl());
  }

  private static String advertisedHost(Settings settings) throws IOException {
    String host =
        settings.given(Setting.HTTP_ADVERTISED_HOST).orElse(settings.text(Setting.HTTP_HOST));
    if (host.matches("0\\.0\\.0\\.0|\\[?::]?")) {
      return InetAddress.getLocalHost().getHostName();
    }
    return host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
  }
}
