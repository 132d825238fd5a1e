package io.freshspot.cli.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.freshspot.wire.Cluster;
import io.freshspot.wire.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SettingsTest {
  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  private Settings load(Map<String, String> flags, Map<String, String> variables, String file)
      throws IOException {
    return Settings.load(
        flags, variables, Files.writeString(folder.resolve("p"), file), warnings::add);
  }

  @Test
  void flagsBeatVariablesWhichBeatTheFile() throws IOException {
    Settings settings =
        load(
            Map.of("http.port", "1"),
            Map.of(
                "FRESHSPOT_HTTP_PORT", "2", "FRESHSPOT_PARTITIONS", "2", "FRESHSPOT_STATE_DIR", ""),
            "\uFEFFstate.dir=données\nhttp.port=3\npartitions=3\n");

    assertThat(settings.text(Setting.HTTP_PORT)).isEqualTo("1");
    assertThat(settings.text(Setting.PARTITIONS)).isEqualTo("2");
    assertThat(settings.text(Setting.STATE_DIR)).isEqualTo("données");
    assertThat(settings.text(Setting.HTTP_HOST)).isEqualTo("127.0.0.1");
    assertThat(warnings).isEmpty();
  }

  @Test
  void aVariableCanNameTheFile() throws IOException {
    Path file = Files.writeString(folder.resolve("named"), "topic.prefix=paris");
    Map<String, String> variables =
        Map.of("FRESHSPOT_CONFIG", file.toString(), "FRESHSPOT_BOOTSTRAP", "127.0.0.1:1");

    Cluster cluster = Settings.load(Map.of(), variables, null, warnings::add).cluster();

    assertThat(cluster.name(Topic.CHECKINS)).isEqualTo("paris.checkins");
    assertThat(cluster.bootstrap()).isEqualTo("127.0.0.1:1");
  }

  @Test
  void kafkasAndConfluentsKeysPassThroughInSilence() throws IOException {
    Cluster cluster =
        load(
                Map.of(),
                Map.of("FRESHSPOT_SECURITY_PROTOCOL", "SSL", "FRESHSPOT_HTTP_TOKEN", "t"),
                "producer.linger.ms=7\nbasic.auth.user.info=a:b\ncommit.interval.ms=9")
            .cluster();

    assertThat(cluster.producerConfig())
        .containsEntry("security.protocol", "SSL")
        .containsEntry("linger.ms", "7");
    assertThat(cluster.streamsConfig()).containsEntry("commit.interval.ms", "9");
    assertThat(cluster.settings()).doesNotContainKey("http.token");
    assertThat(warnings).isEmpty();
  }

  @Test
  void aMisspeltKeyOfOursIsRefused() {
    assertThatThrownBy(() -> load(Map.of(), Map.of(), "http.tokn=hunter2"))
        .hasMessageContaining("did you mean 'http.token'")
        .hasMessageNotContaining("hunter2");
    assertThatThrownBy(() -> load(Map.of(), Map.of("FRESHSPOT_TOPIC_PREFX", "a"), ""))
        .hasMessageContainingAll("FRESHSPOT_TOPIC_PREFX", "topic.prefix");
    assertThatThrownBy(() -> load(Map.of("schema.registry.urls", "a"), Map.of(), ""))
        .hasMessageContaining("did you mean 'schema.registry.url'");
  }

  @Test
  void anUnknownKeyIsPassedOnWithAWarningThatKeepsSecrets() throws IOException {
    Settings settings = load(Map.of(), Map.of(), "my.plugin.level=3\nhunter2\n");

    assertThat(settings.cluster().settings()).containsEntry("my.plugin.level", "3");
    assertThat(warnings).hasSize(2);
    assertThat(warnings.toString()).contains("my.plugin.level").doesNotContain("hunter2");
  }

  @Test
  void anotherSerdesKeysDrawNoWarning() throws IOException {
    load(Map.of("serde.class", "my.Serde"), Map.of(), "avro.remove.java.properties=true");

    assertThat(warnings).isEmpty();
  }

  @Test
  void theVariablesThatKubernetesAddsAreIgnored() throws IOException {
    Map<String, String> links =
        Map.of(
            "FRESHSPOT_SERVICE_HOST", "127.0.0.2",
            "FRESHSPOT_HTTP_PORT", "tcp://127.0.0.2:80",
            "FRESHSPOT_PORT_80_TCP_PROTO", "tcp");

    assertThat(load(Map.of(), links, "").text(Setting.HTTP_PORT)).isEqualTo("8080");
    assertThat(warnings).isEmpty();
  }
}
