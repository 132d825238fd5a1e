package io.freshspot.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WebConfigTest {
  @ParameterizedTest
  @ValueSource(strings = {"0.0.0.0", "::", "192.0.2.1"})
  void offLoopbackATokenIsRequired(String host) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new WebConfig(host, 8080, null, null))
        .withMessageContaining("set http.token");
    assertThat(new WebConfig(host, 8080, "s3cret", null).toString()).doesNotContain("s3cret");
  }

  @ParameterizedTest
  @ValueSource(strings = {"127.0.0.1", "::1", "[::1]", "localhost"})
  void loopbackNeedsNoToken(String host) {
    assertThat(new WebConfig(host, 0, null, null).address().isLoopbackAddress()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "s3cret word", "s3cret\nX-Header: 1", "s3creté"})
  void aTokenThatNoHeaderCanCarryIsRefusedWithoutBeingShown(String token) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new WebConfig("127.0.0.1", 0, token, null))
        .withMessageContaining("http.token")
        .withMessageNotContaining("s3cret");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "https://tiles.example.org/map.png",
        "javascript:alert(1)//{z}/{x}/{y}",
        "https://example.org; script-src */{z}/{x}/{y}",
        "https://<img>/{z}/{x}/{y}",
        "https://example.org/{z}/{x}/{y}?key={key}"
      })
  void aTileUrlMustBeATemplateOnAPlainHost(String url) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new WebConfig("127.0.0.1", 0, null, url))
        .withMessageContaining("map.tile.url");
  }

  @Test
  void onlyTheTilesOriginReachesThePolicy() {
    assertThat(TileTemplate.origin("https://{s}.example.org:8443/a/{z}/{x}/{-y}{r}.png?key=s3cret"))
        .isEqualTo("https://*.example.org:8443");
  }
}
