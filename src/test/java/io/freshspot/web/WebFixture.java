package io.freshspot.web;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.freshspot.stream.Service;
import io.freshspot.stream.ServiceConfig;
import io.freshspot.testing.FreePorts;
import io.freshspot.wire.Cluster;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.function.Predicate;

/** One instance with its HTTP server, and a client for it. The service is left to be started. */
final class WebFixture implements AutoCloseable {
  static final Duration TIMEOUT = Duration.ofMinutes(2);
  static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  final Service service;
  final WebConfig config;
  private final Cluster cluster;
  private WebServer server;
  private final PrometheusMeterRegistry meters =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

  WebFixture(Cluster cluster, Path stateDir, String token, String tileUrl) {
    this.cluster = cluster;
    config = new WebConfig("127.0.0.1", FreePorts.free(), token, tileUrl);
    ServiceConfig usual = ServiceConfig.of(stateDir, "instance-" + config.port());
    service =
        new Service(
            cluster,
            new ServiceConfig(
                stateDir,
                usual.instanceId(),
                config.host() + ":" + config.port(),
                usual.storeMemoryBytes(),
                usual.retention(),
                usual.backlogHold()),
            meters);
    startServer();
  }

  static String route(String region, String route) {
    String id = URLEncoder.encode(region, StandardCharsets.UTF_8).replace("+", "%20");
    return "regions/" + id + "/" + route;
  }

  static void eventually(Callable<Boolean> condition) {
    await().atMost(TIMEOUT).pollInSameThread().until(condition);
  }

  void startServer() {
    server = WebServer.start(service, cluster, meters, config);
  }

  void stopServer() {
    server.close();
  }

  String address() {
    return "http://127.0.0.1:" + config.port() + "/";
  }

  /** A request with no token. */
  HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create(address() + path)).timeout(TIMEOUT);
  }

  HttpResponse<String> send(HttpRequest.Builder request) throws IOException, InterruptedException {
    return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  HttpResponse<String> get(String path) throws IOException, InterruptedException {
    HttpRequest.Builder request = request(path);
    return send(
        config.token() == null
            ? request
            : request.header("Authorization", "Bearer " + config.token()));
  }

  /** The first successful answer that is as wanted. */
  JsonNode awaitJson(String path, Predicate<JsonNode> wanted) throws IOException {
    return JSON.readTree(
        await(path)
            .atMost(TIMEOUT)
            .ignoreExceptionsInstanceOf(IOException.class)
            .until(
                () -> {
                  HttpResponse<String> answer = get(path);
                  return answer.statusCode() == 200 ? answer.body() : "!" + answer.body();
                },
                body -> !body.startsWith("!") && wanted.test(parse(body))));
  }

  JsonNode awaitJson(String path) throws IOException {
    return awaitJson(path, any -> true);
  }

  private static JsonNode parse(String body) {
    try {
      return JSON.readTree(body);
    } catch (IOException e) {
      throw new AssertionError(body, e);
    }
  }

  @Override
  public void close() {
    server.close();
    service.close();
  }
}
