package io.freshspot.wire.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.freshspot.wire.Cluster;
import io.freshspot.wire.ClusterException;
import io.freshspot.wire.RegistryUnavailableException;
import io.freshspot.wire.TestCertificate;
import io.freshspot.wire.registry.StubRegistry.Reply;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegistrySecurityIT {
  private static final String SSL = "schema.registry.ssl.";

  /** The example of RFC 7617. */
  private static final String ALADDIN = "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==";

  private static TestCertificate identity;

  @BeforeAll
  static void makeKey(@TempDir Path dir) throws Exception {
    identity = TestCertificate.create(dir);
  }

  @ParameterizedTest
  @CsvSource({
    "basic.auth.user.info, Aladdin:open sesame, " + ALADDIN,
    "schema.registry.basic.auth.user.info, Aladdin:open sesame, " + ALADDIN,
    "bearer.auth.token, t0ken, Bearer t0ken"
  })
  void sendsCredentialsAndNeverShowsAWrongOne(String key, String value, String header)
      throws IOException {
    try (StubRegistry stub = requiring(header)) {
      stub.client(key, value).registerSchemas();

      assertOutage(stub.client(key, "me:s3cret"), "HTTP 401");
      assertOutage(stub.client(), "HTTP 401");
    }
  }

  @Test
  void takesCredentialsFromTheUrlAndNeverShowsThem() throws IOException {
    try (StubRegistry stub = requiring(ALADDIN)) {
      String key = Cluster.SCHEMA_REGISTRY_URL;
      stub.client(key, stub.url().replace("//", "//Aladdin:open%20sesame@")).registerSchemas();

      assertOutage(stub.client(key, stub.url().replace("//", "//me:s3cret@")), stub.url());
    }
  }

  @Test
  void credentialsDoNotFollowARedirect() throws IOException {
    try (StubRegistry stub = new StubRegistry();
        StubRegistry elsewhere = new StubRegistry()) {
      stub.replies =
          request -> {
            request.getResponseHeaders().add("Location", elsewhere.url());
            return new Reply(302, "");
          };

      assertOutage(stub.client("bearer.auth.token", "s3cret"), "HTTP 302");
      assertThat(elsewhere.requests).isEmpty();
    }
  }

  @Test
  void checksTheServersCertificateAndName() throws IOException {
    try (StubRegistry stub = StubRegistry.overTls(identity.context(), false)) {
      String otherName = stub.url().replace("127.0.0.1", "localhost");
      trusting(stub, Cluster.SCHEMA_REGISTRY_URL, stub.url()).registerSchemas();

      assertOutage(stub.client(), "TLS failed");
      assertOutage(trusting(stub, Cluster.SCHEMA_REGISTRY_URL, otherName), "localhost");
      Map<String, String> unchecked =
          new HashMap<>(trusting(stub, Cluster.SCHEMA_REGISTRY_URL, otherName).settings());
      unchecked.put(SSL + "endpoint.identification.algorithm", "");
      new Cluster(unchecked).registerSchemas();
    }
  }

  @Test
  void showsAClientCertificate() throws IOException {
    try (StubRegistry stub = StubRegistry.overTls(identity.context(), true)) {
      stub.client(
              SSL + "truststore.location",
              identity.store(),
              SSL + "truststore.password",
              TestCertificate.PASSWORD,
              SSL + "keystore.location",
              identity.store(),
              SSL + "keystore.password",
              TestCertificate.PASSWORD)
          .registerSchemas();

      assertOutage(trusting(stub, Cluster.SCHEMA_REGISTRY_URL, stub.url()), "is unavailable");
    }
  }

  @Test
  void aStoreThatCannotBeOpenedIsOneLine() {
    assertThatExceptionOfType(ClusterException.class)
        .isThrownBy(
            () ->
                new Cluster(
                    Map.of(
                        SSL + "truststore.location",
                        identity.store(),
                        SSL + "truststore.password",
                        "wrong-s3cret")))
        .withMessageContaining("password")
        .withMessageNotContaining("s3cret");
    assertThatExceptionOfType(ClusterException.class)
        .isThrownBy(() -> new Cluster(Map.of(SSL + "truststore.location", "absent.p12")))
        .withMessageContaining("no readable file: absent.p12");
  }

  private static Cluster trusting(StubRegistry stub, String key, String value) {
    return stub.client(
        SSL + "truststore.type", "PEM", SSL + "truststore.location", identity.pem(), key, value);
  }

  /** Its refusals echo what was sent, as careless servers do. */
  private static StubRegistry requiring(String authorization) throws IOException {
    StubRegistry stub = new StubRegistry();
    stub.replies =
        request -> {
          String sent = request.getRequestHeaders().getFirst("Authorization");
          request.getResponseHeaders().add("WWW-Authenticate", "Basic realm=\"registry\"");
          return authorization.equals(sent)
              ? StubRegistry.CHECK_IN
              : new Reply(401, "{\"error_code\":401,\"message\":\"" + sent + "\"}");
        };
    return stub;
  }

  private static void assertOutage(Cluster cluster, String cause) {
    assertThatExceptionOfType(RegistryUnavailableException.class)
        .isThrownBy(cluster::checkRegistry)
        .withMessageContaining(cause)
        .withMessageNotContaining("s3cret")
        .withMessageNotContaining("Basic ")
        .withNoCause();
  }
}
