package io.freshspot.stream.intake;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import io.freshspot.stream.TopologyFixture;
import io.freshspot.stream.task.TopologyNames;
import io.freshspot.testing.Events;
import io.freshspot.wire.Cluster;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.DeadLetter;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A registry that answers, but too slowly for many look-ups, or never for one of them. */
class SlowRegistryTest {
  private static final Duration ANSWER = Duration.ofMillis(350);
  private static final int RECORDS = 7;

  @AutoClose
  private final TopologyFixture fixture =
      new TopologyFixture(Map.of("schema.registry.failing.schema.timeout.ms", "1"));

  @Test
  void manyUnknownSchemasAreLookedUpAFewAtATime() throws IOException {
    HttpServer slow = replaceRegistry(SlowRegistryTest::knowNothing);
    try {
      for (int id = 1000; id < 1000 + RECORDS; id++) {
        fixture.sendRaw(Topic.CHECKINS, null, ByteBuffer.allocate(6).putInt(1, id).array());
      }
      List<DeadLetter> letters = new ArrayList<>(fixture.read(Topic.DEAD_LETTERS));
      assertThat(letters).hasSizeLessThanOrEqualTo(3);
      assertThat(fixture.dependencies.status().outage()).get().asString().contains("registry");

      fixture.tinySlices = true;
      await()
          .pollInSameThread()
          .atMost(Duration.ofMinutes(2))
          .until(
              () -> {
                fixture.advance(Duration.ofSeconds(1));
                List<DeadLetter> ofOneSlice = fixture.read(Topic.DEAD_LETTERS);
                assertThat(ofOneSlice).hasSizeLessThanOrEqualTo(1);
                letters.addAll(ofOneSlice);
                return fixture.dependencies.status().outage().isEmpty();
              });
      assertThat(letters).hasSize(RECORDS).allMatch(l -> l.getReason().equals("UNKNOWN_SCHEMA"));
    } finally {
      slow.stop(0);
    }
  }

  @Test
  void aCommandWhoseSchemaIsNeverServedHoldsUpARefreshOnlyForATimeAndAForgetNever()
      throws IOException {
    HttpServer withoutGuids =
        replaceRegistry(
            request ->
                notFound(
                    request, request.getRequestURI().getPath().contains("guids") ? 404 : 40401));
    try {
      Headers guid = new RecordHeaders();
      guid.add("__value_schema_id", ByteBuffer.allocate(17).put((byte) 1).array());
      fixture.sendRaw(
          fixture.cluster.name(Topic.COMMANDS),
          new TestRecord<>(null, new byte[1], guid, fixture.now()));
      fixture.sendJson(Topic.COMMANDS, "{'action':'REFRESH'}");
      fixture.sendJson(Topic.COMMANDS, "{'action':'FORGET','user':'a'}");
      assertThat(fixture.read(Topic.ERASURES)).hasSize(1);
      assertThat(fixture.entries(TopologyNames.INTAKE_WAITING)).hasSize(2);
      fixture.sendJson(Topic.COMMANDS, "{'op':'c','after':{'action':'FORGET','user':'b'}}");
      assertThat(fixture.read(Topic.ERASURES)).hasSize(1);

      await()
          .pollInSameThread()
          .atMost(Duration.ofMinutes(1))
          .until(
              () -> fixture.pass(Duration.ofSeconds(1)).dependencies.status().outage().isEmpty());
      assertThat(fixture.read(Topic.ERASURES)).isEmpty();
      assertThat(fixture.read(Topic.DEAD_LETTERS))
          .map(DeadLetter::getReason)
          .containsExactly("UNKNOWN_SCHEMA");
    } finally {
      withoutGuids.stop(0);
    }
  }

  @Test
  void whatNeedsNoLookUpDoesNotWaitForThoseOfOthers() throws IOException {
    HttpServer slow = replaceRegistry(SlowRegistryTest::knowNothing);
    try {
      for (int id = 1000; id < 1000 + RECORDS; id++) {
        fixture.sendRaw(Topic.CHECKINS, ByteBuffer.allocate(6).putInt(1, id).array(), null);
      }
      int waiting = fixture.entries(TopologyNames.INTAKE_WAITING).size();
      assertThat(waiting).isGreaterThanOrEqualTo(RECORDS - 3);

      fixture.sendJson(
          Topic.PROFILES, "{'user':'a','eligible':false,'time':'" + fixture.now() + "'}");
      fixture.send(Events.forget("b", fixture.now()));
      assertThat(fixture.entries(TopologyNames.INTAKE_WAITING)).hasSize(waiting);
      assertThat(fixture.read(Topic.ERASURES)).hasSize(1);
    } finally {
      slow.stop(0);
    }
  }

  @Test
  void aForgetThatWaitedUnreadPassesTheRecordBeforeItOnceItsSchemaIsServed() throws IOException {
    String envelope =
"""
{"type": "record", "name": "Envelope", "fields": [{"name": "op", "type": "string"},
  {"name": "after", "type": {"type": "record", "name": "Row", "fields": [
    {"name": "action", "type": "string"}, {"name": "user", "type": "string"}]}}]}
""";
    byte[] answer = new ObjectMapper().writeValueAsBytes(Map.of("schema", envelope));
    AtomicBoolean served = new AtomicBoolean();
    try (TopologyFixture patient = new TopologyFixture()) {
      HttpServer registry =
          replaceRegistry(
              patient,
              request -> {
                String path = request.getRequestURI().getPath();
                if (served.get() && path.endsWith("/ids/77")) {
                  try (request) {
                    request.sendResponseHeaders(200, answer.length);
                    request.getResponseBody().write(answer);
                  }
                } else if (path.contains("/ids/")) {
                  try (request) {
                    request.sendResponseHeaders(500, -1);
                  }
                } else {
                  notFound(request, 40401);
                }
              });
      try {
        patient.sendRaw(Topic.COMMANDS, null, new byte[] {0, 0, 0, 0, 76, 0});
        patient.sendRaw(
            Topic.COMMANDS,
            null,
            new byte[] {0, 0, 0, 0, 77, 2, 'c', 12, 'F', 'O', 'R', 'G', 'E', 'T', 2, 'b'});
        assertThat(patient.read(Topic.ERASURES)).isEmpty();

        served.set(true);
        await()
            .pollInSameThread()
            .atMost(Duration.ofSeconds(50))
            .until(() -> !patient.pass(Duration.ofSeconds(1)).read(Topic.ERASURES).isEmpty());
        assertThat(patient.entries(TopologyNames.INTAKE_WAITING)).hasSize(2);
      } finally {
        registry.stop(0);
      }
    }
  }

  private HttpServer replaceRegistry(HttpHandler handler) throws IOException {
    return replaceRegistry(fixture, handler);
  }

  private static HttpServer replaceRegistry(TopologyFixture fixture, HttpHandler handler)
      throws IOException {
    int port = URI.create(fixture.cluster.settings().get(Cluster.SCHEMA_REGISTRY_URL)).getPort();
    fixture.stopRegistry();
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
    server.createContext("/", handler);
    server.start();
    return server;
  }

  private static void notFound(HttpExchange exchange, int code) throws IOException {
    try (exchange) {
      byte[] body = ("{\"error_code\": " + code + "}").getBytes(UTF_8);
      exchange.sendResponseHeaders(404, body.length);
      exchange.getResponseBody().write(body);
    }
  }

  private static void knowNothing(HttpExchange exchange) throws IOException {
    try (exchange) {
      Thread.sleep(ANSWER.toMillis());
      notFound(exchange, 40403);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
