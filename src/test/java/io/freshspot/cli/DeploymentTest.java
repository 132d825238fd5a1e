package io.freshspot.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.freshspot.cli.command.ServiceLauncher;
import io.freshspot.cli.config.Setting;
import io.freshspot.cli.config.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.yaml.snakeyaml.Yaml;

/** The container files, held to the settings and commands that exist. No container is run. */
class DeploymentTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @Test
  void composeGivesTheImageCommandsAndSettingsThatItAccepts() throws IOException {
    JsonNode services = yaml("docker-compose.yml").get("services");
    for (String name : new String[] {"freshspot", "demo-feed"}) {
      JsonNode service = services.get(name);
      Map<String, String> environment = imageEnvironment();
      service
          .get("environment")
          .forEachEntry(
              (variable, value) ->
                  environment.put(variable, value.asText().replaceAll("\\$\\{\\w+:-(.*)}", "$1")));
      Settings settings = load(environment, null);

      parse(service.get("command"));
      assertThat(services.at("/kafka/environment/KAFKA_ADVERTISED_LISTENERS").asText())
          .contains("://" + settings.text(Setting.BOOTSTRAP_SERVERS));
      if (name.equals("freshspot")) {
        ServiceLauncher.check(settings);
        assertThat(service.at("/ports/0").asText())
            .endsWith(":" + settings.text(Setting.HTTP_PORT));
      }
    }
  }

  @Test
  void composePublishesPortsOnLoopbackAlone() throws IOException {
    assertThat(yaml("docker-compose.yml").findValues("ports"))
        .hasSize(4)
        .allSatisfy(ports -> assertThat(ports).allMatch(p -> p.asText().startsWith("127.0.0.1:")));
  }

  @Test
  void aPodHasSettingsThatServeAcceptsAndKeepsItsStateOnItsVolume() throws IOException {
    JsonNode set = yaml("deploy/kubernetes/statefulset.yaml").get("spec");
    JsonNode container = set.at("/template/spec/containers/0");
    Map<String, String> environment = imageEnvironment();
    for (JsonNode variable : container.get("env")) {
      environment.put(
          variable.get("name").asText(), variable.path("value").asText("from-elsewhere"));
    }
    Path mounted = Path.of(environment.get("FRESHSPOT_CONFIG"));
    Settings settings =
        load(environment, Path.of("deploy/kubernetes").resolve(mounted.getFileName()));

    ServiceLauncher.check(settings);
    parse(container.get("args"));
    assertThat(settings.given(Setting.INSTANCE_ID)).isPresent();
    assertThat(settings.text(Setting.HTTP_ADVERTISED_HOST))
        .endsWith("." + set.get("serviceName").asText());
    assertThat(container.at("/ports/0/containerPort").asText())
        .isEqualTo(settings.text(Setting.HTTP_PORT));

    Map<String, String> mounts = new HashMap<>();
    container
        .get("volumeMounts")
        .forEach(mount -> mounts.put(mount.get("name").asText(), mount.get("mountPath").asText()));
    assertThat(mounts).containsValue(mounted.getParent().toString());
    assertThat(settings.text(Setting.STATE_DIR))
        .startsWith(mounts.get(set.at("/volumeClaimTemplates/0/metadata/name").asText()) + "/");
  }

  /** An older instance stops or stalls beside a newer one, as {@code MixedVersionsIT} shows. */
  @Test
  void podsAreReplacedOnlyWhenDeletedAndThenAllAtOnce() throws IOException {
    JsonNode set = yaml("deploy/kubernetes/statefulset.yaml").get("spec");

    assertThat(set.at("/updateStrategy/type").asText()).isEqualTo("OnDelete");
    assertThat(set.path("podManagementPolicy").asText()).isEqualTo("Parallel");
    JsonNode labels = set.at("/template/metadata/labels");
    assertThat(
            Pattern.compile("kubectl delete pod -l (\\S+)=(\\S+)")
                .matcher(Files.readString(Path.of("docs/operations.md")))
                .results())
        .as("the documented command selects the pods")
        .singleElement()
        .matches(label -> labels.path(label.group(1)).asText().equals(label.group(2)));
  }

  private static Settings load(Map<String, String> environment, Path file) {
    return Settings.load(Map.of(), environment, file, unknownKey -> fail(unknownKey));
  }

  private static void parse(JsonNode command) {
    String[] args = JSON.convertValue(command, String[].class);
    assertThat(Main.commandLine(args).parseArgs(args).hasSubcommand()).isTrue();
  }

  private static Map<String, String> imageEnvironment() throws IOException {
    Map<String, String> environment = new HashMap<>();
    Pattern.compile("(?m)^ENV (\\w+)=(.*)$")
        .matcher(Files.readString(Path.of("deploy/Dockerfile")))
        .results()
        .forEach(line -> environment.put(line.group(1), line.group(2)));
    return environment;
  }

  private static JsonNode yaml(String file) throws IOException {
    return JSON.valueToTree(new Yaml().load(Files.readString(Path.of(file))));
  }
}
