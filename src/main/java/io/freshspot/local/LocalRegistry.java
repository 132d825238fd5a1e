package io.freshspot.local;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A schema registry for Avro that speaks Confluent's REST API and keeps its schemas on disk. */
public final class LocalRegistry implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LocalRegistry.class);
  private static final String NAME = "the local registry";
  private static final int MAX_REQUEST_BYTES = 1 << 20;
  private static final ObjectMapper JSON = new ObjectMapper();

  static {
    // The JDK's server writes head and body apart, which Nagle's algorithm delays by 40 ms.
    System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
  }

  private final FolderLock lock;
  private final RegistryApi api;
  private final HttpServer server;
  private final int port;
  private final ExecutorService threads = Executors.newCachedThreadPool();

  private LocalRegistry(FolderLock lock, RegistryApi api, HttpServer server) {
    this.lock = lock;
    this.api = api;
    this.server = server;
    this.port = server.getAddress().getPort();
    server.createContext("/", this::serve);
    server.setExecutor(threads);
    server.start();
  }

  /**
   * Starts on the port, or for 0 on any free one, with the schemas that the folder holds.
   *
   * @throws LocalClusterException if the port or the folder is in use, or the folder is unusable
   */
  public static LocalRegistry start(Path dir, int port) {
    InetSocketAddress address = Loopback.address(port, NAME);
    FolderLock lock = FolderLock.take(dir);
    try {
      RegistryApi api = new RegistryApi(new Subjects(new RegistryFile(dir)));
      // A JDK server that fails to bind leaks a thread, so find out first.
      Loopback.freePort(port, NAME);
      return new LocalRegistry(lock, api, HttpServer.create(address, 0));
    } catch (IOException e) {
      lock.close();
      throw Loopback.cannotListen(port, NAME, e);
    } catch (RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  public int port() {
    return port;
  }

  /** The value for {@code schema.registry.url}. */
  public String url() {
    return "http://" + Loopback.HOST + ":" + port;
  }

  /** Frees the port and the folder. Closing again does nothing. */
  @Override
  public synchronized void close() {
    if (threads.isShutdown()) {
      return;
    }
    try (lock) {
      server.stop(0);
      threads.shutdown();
      threads.awaitTermination(10, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      try {
        String method = exchange.getRequestMethod();
        reply(exchange, 200, api.answer(method, exchange.getRequestURI(), body(exchange)));
      } catch (RegistryApiException e) {
        reply(exchange, e.status(), error(e.code(), e.getMessage()));
      } catch (UncheckedIOException e) {
        LOG.error("The local registry cannot save its schemas: {}", e.getMessage());
        reply(exchange, 500, error(50001, "The schemas cannot be saved"));
      }
    }
  }

  private static JsonNode body(HttpExchange exchange) throws IOException {
    byte[] bytes = exchange.getRequestBody().readNBytes(MAX_REQUEST_BYTES + 1);
    if (bytes.length > MAX_REQUEST_BYTES) {
      throw new RegistryApiException(413, "The request is over " + MAX_REQUEST_BYTES + " bytes");
    }
    // Any web page can make a browser post text or a form to loopback, but not JSON.
    String type = String.valueOf(exchange.getRequestHeaders().getFirst("Content-Type"));
    if (bytes.length > 0 && !type.matches("(?i)application/([\\w.]+\\+)?(json|octet-stream).*")) {
      throw new RegistryApiException(
          415, "The Content-Type must be application/vnd.schemaregistry.v1+json");
    }
    try {
      return JSON.readTree(bytes);
    } catch (JacksonException e) {
      throw new RegistryApiException(400, "The request is not JSON: " + e.getOriginalMessage());
    }
  }

  private static Map<String, Object> error(int code, String message) {
    return Map.of("error_code", code, "message", message);
  }

  private static void reply(HttpExchange exchange, int status, Object body) throws IOException {
    byte[] bytes = JSON.writeValueAsBytes(body);
    exchange.getResponseHeaders().set("Content-Type", "application/vnd.schemaregistry.v1+json");
    if (exchange.getRequestMethod().equals("HEAD")) {
      exchange.sendResponseHeaders(status, -1);
    } else {
      exchange.sendResponseHeaders(status, bytes.length);
      exchange.getResponseBody().write(bytes);
    }
  }
}
