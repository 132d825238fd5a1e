package io.freshspot.stream.intake;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.freshspot.stream.TopologyFixture;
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
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A registry that answers, but so slowly that many look-ups would outlast a transaction. */
class SlowRegistryTest {
  private static final Duration ANSWER = Duration.ofMillis(350);
  private static final int RECORDS = 7;

  @AutoClose private final TopologyFixture fixture = new TopologyFixture();

  @Test
  void manyUnknownSchemasAreLookedUpAFewAtATime() throws IOException {
    int port = URI.create(fixture.cluster.settings().get(Cluster.SCHEMA_REGISTRY_URL)).getPort();
    fixture.stopRegistry();
    HttpServer slow =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
    slow.createContext("/", SlowRegistryTest::knowNothing);
    slow.start();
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

  private static void knowNothing(HttpExchange exchange) throws IOException {
    try (exchange) {
      Thread.sleep(ANSWER.toMillis());
      byte[] body = "{\"error_code\": 40403}".getBytes(UTF_8);
      exchange.sendResponseHeaders(404, body.length);
      exchange.getResponseBody().write(body);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
