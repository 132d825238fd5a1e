package io.freshspot.upgrade;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpResponse;

/** Passes requests on to a schema registry until an outage begins, and then answers 503. */
final class RegistryOutageProxy implements AutoCloseable {
  private final String registryUrl;
  private final HttpServer server;
  private volatile boolean outage;

  RegistryOutageProxy(String registryUrl) throws IOException {
    this.registryUrl = registryUrl;
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::answer);
    server.start();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  void beginOutage() {
    outage = true;
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      String request = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
      if (outage) {
        exchange.sendResponseHeaders(503, -1);
        return;
      }
      HttpResponse<String> answer =
          HttpCalls.send(
              exchange.getRequestMethod(), registryUrl + exchange.getRequestURI(), request);
      byte[] body = answer.body().getBytes(UTF_8);
      exchange.sendResponseHeaders(answer.statusCode(), body.length);
      exchange.getResponseBody().write(body);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
