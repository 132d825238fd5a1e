package io.freshspot.wire.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.sun.net.httpserver.Headers;
import io.freshspot.wire.Cluster;
import io.freshspot.wire.ClusterException;
import io.freshspot.wire.RegistryUnavailableException;
import io.freshspot.wire.Topic;
import io.freshspot.wire.config.ClusterSettings;
import io.freshspot.wire.registry.StubRegistry.Reply;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.serialization.Serdes;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegistryLoginTest {
  /** The example of RFC 6749, 4.4.2. */
  private static final String CLIENT = "Basic czZCaGRSa3F0MzpnWDFmQmF0M2JW";

  private static final String SECRET = "gX1fBat3bV";

  private static volatile Map<String, ?> configured;

  @AutoClose private StubRegistry registry;
  @AutoClose private StubRegistry issuer;
  private volatile Headers sent;
  private volatile int lifetime = 3600;

  /** Keeps the settings that it is given. */
  public static final class Recording extends Serdes.WrapperSerde<byte[]> {
    public Recording() {
      super(Serdes.ByteArray().serializer(), Serdes.ByteArray().deserializer());
    }

    @Override
    public void configure(Map<String, ?> settings, boolean isKey) {
      configured = settings;
    }
  }

  @BeforeEach
  void start() throws IOException {
    issuer = new StubRegistry();
    issuer.replies =
        request ->
            CLIENT.equals(request.getRequestHeaders().getFirst("Authorization"))
                ? new Reply(
                    200,
                    "{\"access_token\":\"t%s\",\"expires_in\":%s}"
                        .formatted(issuer.requests.size(), lifetime))
                : new Reply(400, "{\"error\":\"invalid_client\"}");
    registry = new StubRegistry();
    registry.replies =
        request -> {
          sent = request.getRequestHeaders();
          return StubRegistry.CHECK_IN;
        };
  }

  @Test
  void oneTokenServesEveryRequestWithTheClusterAndThePool() {
    client(SECRET).registerSchemas();

    assertThat(issuer.requests).containsExactly("POST /token");
    assertThat(issuer.bodies).containsExactly("grant_type=client_credentials&scope=read%20write");
    assertThat(sent.getFirst("Authorization")).isEqualTo("Bearer t1");
    assertThat(sent.getFirst("target-sr-cluster")).isEqualTo("lsrc-1");
    assertThat(sent.getFirst("Confluent-Identity-Pool-Id")).isEqualTo("pool-2");
  }

  @Test
  void aTokenThatIsRefusedIsReplaced() {
    Cluster cluster = client(SECRET);
    registry.replies =
        request ->
            request.getRequestHeaders().getFirst("Authorization").equals("Bearer t1")
                ? Reply.error(401, 401)
                : StubRegistry.CHECK_IN;

    assertThatExceptionOfType(RegistryUnavailableException.class)
        .isThrownBy(cluster::checkRegistry);
    cluster.checkRegistry();
  }

  @ParameterizedTest
  @CsvSource({"3600, 3300", "100, 80"})
  void aTokenIsRenewedBeforeItExpires(int seconds, int renewedAt) throws IOException {
    lifetime = seconds;
    AtomicLong nanos = new AtomicLong();
    OauthTokens tokens =
        new OauthTokens(new ClusterSettings(client(SECRET).settings()), nanos::get);
    OauthTokens.Connections plain = uri -> (HttpURLConnection) uri.toURL().openConnection();

    assertThat(tokens.token(plain)).isEqualTo("t1");
    nanos.set(Duration.ofSeconds(renewedAt - 1).toNanos());
    assertThat(tokens.token(plain)).isEqualTo("t1");
    nanos.set(Duration.ofSeconds(renewedAt).toNanos());
    assertThat(tokens.token(plain)).isEqualTo("t2");
  }

  @Test
  void aWrongSecretIsAnOutageThatNamesTheKeyAndNotTheSecret() {
    assertThatExceptionOfType(RegistryUnavailableException.class)
        .isThrownBy(client("s3cret")::checkRegistry)
        .withMessageContaining("no token from bearer.auth.issuer.endpoint.url")
        .withMessageNotContaining("s3cret");
    assertThat(registry.requests).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "bearer.auth.credentials.source, CUSTOM, serde.class",
    "bearer.auth.credentials.source, SASL_OAUTHBEARER_INHERIT, serde.class",
    "basic.auth.credentials.source, SASL_INHERIT, serde.class",
    "bearer.auth.credentials.source, OAUTHBEARER, needs bearer.auth.issuer.endpoint.url"
  })
  void aLoginThatWouldNotWorkIsRefusedUnlessAnotherSerdeDoesIt(
      String key, String value, String message) {
    assertThatExceptionOfType(ClusterException.class)
        .isThrownBy(() -> registry.client(key, value))
        .withMessageContaining(message);

    registry.client(key, value, Cluster.SERDE_CLASS, Recording.class.getName()).codec(Topic.ASKS);
    assertThat(configured.get(key)).isEqualTo(value);
  }

  @ParameterizedTest
  @CsvSource({
    "basic.auth.user.info, basic.auth.credentials.source, USER_INFO",
    "bearer.auth.token, bearer.auth.credentials.source, STATIC_TOKEN"
  })
  void anotherSerdeIsToldWhereItsCredentialsAre(String key, String sourceKey, String source) {
    registry.client(key, "a:b", Cluster.SERDE_CLASS, Recording.class.getName()).codec(Topic.ASKS);

    assertThat(configured.get(sourceKey)).isEqualTo(source);
  }

  private Cluster client(String secret) {
    return registry.client(
        "bearer.auth.credentials.source", "OAUTHBEARER",
        "bearer.auth.issuer.endpoint.url", issuer.url() + "/token",
        "bearer.auth.client.id", "s6BhdRkqt3",
        "bearer.auth.client.secret", secret,
        "bearer.auth.scope", "read write",
        "bearer.auth.logical.cluster", "lsrc-1",
        "bearer.auth.identity.pool.id", "pool-2");
  }
}
