package io.freshspot.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LocalRegistryTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient HTTP = HttpClient.newHttpClient();
  private static final String A = "{'name':'a','type':'int'}";
  private static final String B = "{'name':'b','type':'int'}";
  private static final String OPTIONAL_B = "{'name':'b','type':'int','default':0}";

  @TempDir Path dir;
  private LocalRegistry registry;

  @BeforeEach
  void start() {
    registry = LocalRegistry.start(dir, 0);
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  @Test
  void aSchemaHasOneIdInEverySubject() throws Exception {
    assertThat(register("x", A).path("id").asInt()).isEqualTo(1);
    assertThat(register("x", A, OPTIONAL_B).path("id").asInt()).isEqualTo(2);
    assertThat(register("a%2Fb", A).path("id").asInt()).isEqualTo(1);
    assertThat(register("x", A).path("version").asInt()).isEqualTo(1);

    assertThat(get("/subjects")).hasToString("[\"a/b\",\"x\"]");
    assertThat(get("/subjects/x/versions")).hasToString("[1,2]");
    assertThat(get("/subjects/x/versions/latest").path("id").asInt()).isEqualTo(2);
    assertThat(get("/subjects/x/versions/1/schema")).isEqualTo(JSON.readTree(record(A)));
    assertThat(get("/schemas/ids/1/versions")).hasSize(2);
    assertThat(get("/schemas/guids/" + get("/schemas/ids/2").path("guid").asText()))
        .isEqualTo(get("/schemas/ids/2"));
    assertThat(post("/subjects/x", record(A, OPTIONAL_B)).path("version").asInt()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({
    "NONE, true, true",
    "BACKWARD, false, true",
    "FORWARD, true, false",
    "FULL, false, false"
  })
  void eachLevelAllowsWhatItPromises(String level, boolean mayAdd, boolean mayDrop)
      throws Exception {
    call("PUT", "/config", JSON.writeValueAsString(Map.of("compatibility", level)));
    register("add", A);
    register("drop", A, B);

    JsonNode forecast = post("/compatibility/subjects/add/versions/latest", record(A, B));

    assertThat(forecast.path("is_compatible").asBoolean()).isEqualTo(mayAdd);
    assertThat(code(register("add", A, B))).isEqualTo(mayAdd ? 0 : 409);
    assertThat(code(register("drop", A))).isEqualTo(mayDrop ? 0 : 409);
  }

  @Test
  void aTransitiveLevelLooksPastTheLatest() throws Exception {
    call("PUT", "/config/strict", "{\"compatibility\":\"BACKWARD_TRANSITIVE\"}");
    for (String subject : new String[] {"plain", "strict"}) {
      register(subject, A);
      register(subject, A, OPTIONAL_B);
    }

    assertThat(code(register("plain", A, B))).isZero();
    assertThat(code(register("strict", A, B))).isEqualTo(409);
  }

  @Test
  void answersWithConfluentsErrorCodes() throws Exception {
    register("x", A);

    assertThat(code(get("/subjects/y/versions"))).isEqualTo(40401);
    assertThat(code(get("/subjects/x/versions/2"))).isEqualTo(40402);
    assertThat(code(get("/subjects/x/versions/zero"))).isEqualTo(42202);
    assertThat(code(get("/schemas/ids/2"))).isEqualTo(40403);
    assertThat(code(get("/config/x"))).isEqualTo(40408);
    assertThat(code(get("/associations/resources/-/x"))).isEqualTo(404);
    assertThat(code(post("/subjects/x", record(B)))).isEqualTo(40403);
    assertThat(code(post("/subjects/x/versions", "{"))).isEqualTo(42201);
    assertThat(code(call("POST", "/subjects/x/versions", "{"))).isEqualTo(400);
    assertThat(code(call("PUT", "/config", "{}"))).isEqualTo(42203);
  }

  @Test
  void aDeletedVersionKeepsItsIdAndItsNumber() throws Exception {
    register("x", A);

    assertThat(call("DELETE", "/subjects/x", "")).hasToString("[1]");
    assertThat(get("/subjects")).isEmpty();
    assertThat(code(get("/schemas/ids/1"))).isZero();
    assertThat(register("x", B).path("version").asInt()).isEqualTo(2);
  }

  @Test
  void aSubjectIsDeletedInTwoSteps() throws Exception {
    register("x", A);
    register("x", A, OPTIONAL_B);
    register("y", A);
    assertThat(code(call("DELETE", "/subjects/x?permanent=true", ""))).isEqualTo(40405);
    call("DELETE", "/subjects/x", "");

    assertThat(code(call("DELETE", "/subjects/x", ""))).isEqualTo(40404);
    assertThat(get("/subjects?deleted=true")).hasToString("[\"x\",\"y\"]");
    assertThat(get("/subjects?deletedOnly=true")).hasToString("[\"x\"]");
    assertThat(get("/schemas/ids/1/subjects?deleted=true")).hasSize(2);
    assertThat(code(post("/subjects/x", record(A)))).isEqualTo(40401);
    assertThat(post("/subjects/x?deleted=true", record(A)).path("version").asInt()).isEqualTo(1);

    assertThat(call("DELETE", "/subjects/x?permanent=true", "")).hasToString("[1,2]");
    registry.close();
    registry = LocalRegistry.start(dir, 0);

    assertThat(code(get("/subjects/x/versions?deleted=true"))).isEqualTo(40401);
    assertThat(code(get("/schemas/ids/1"))).isZero();
    assertThat(code(get("/schemas/ids/2"))).isEqualTo(40403);
    JsonNode again = register("x", A, OPTIONAL_B);
    assertThat(again.path("version").asInt()).isEqualTo(1);
    assertThat(again.path("id").asInt()).isEqualTo(3);
    assertThat(get("/schemas/guids/" + again.path("guid").asText()).path("id").asInt())
        .isEqualTo(3);
  }

  @Test
  void aVersionIsDeletedInTwoSteps() throws Exception {
    register("x", A);
    register("x", A, OPTIONAL_B);
    String first = "/subjects/x/versions/1";
    assertThat(code(call("DELETE", first + "?permanent=true", ""))).isEqualTo(40407);
    call("DELETE", first, "");

    assertThat(code(call("DELETE", first, ""))).isEqualTo(40406);
    assertThat(code(get(first))).isEqualTo(40402);
    assertThat(get(first + "?deleted=true").path("id").asInt()).isEqualTo(1);
    assertThat(get("/subjects/x/versions?deleted=true")).hasToString("[1,2]");
    assertThat(get("/subjects/x/versions?deletedOnly=true")).hasToString("[1]");

    assertThat(call("DELETE", first + "?permanent=true", "")).hasToString("1");
    assertThat(code(get(first + "?deleted=true"))).isEqualTo(40402);
    assertThat(register("x", A).path("version").asInt()).isEqualTo(3);
  }

  @Test
  void listsByPrefixAndInPages() throws Exception {
    register("a.x", A);
    register("a.x", A, OPTIONAL_B);
    register("a.y", A);
    register("b", A);

    assertThat(get("/subjects?subjectPrefix=a.")).hasToString("[\"a.x\",\"a.y\"]");
    assertThat(get("/subjects?subjectPrefix=%3A*%3A")).hasSize(3);
    assertThat(get("/subjects?offset=1&limit=1")).hasToString("[\"a.y\"]");
    assertThat(get("/schemas?subjectPrefix=a.")).hasSize(3);
    assertThat(get("/schemas?subjectPrefix=a.x&latestOnly=true").findValuesAsText("version"))
        .containsExactly("2");
    assertThat(code(get("/subjects?limit=many"))).isEqualTo(400);
  }

  @Test
  void restartsOnTheSamePortWithItsSchemas() throws Exception {
    JsonNode registered = register("x", A);
    registry.close();

    registry = LocalRegistry.start(dir, registry.port());

    assertThat(get("/subjects/x/versions/1")).isEqualTo(registered);
    assertThat(code(register("x", A, B))).isEqualTo(409);
  }

  @Test
  void aChangeThatCannotBeSavedDoesNotHappen() throws Exception {
    Files.createDirectory(dir.resolve("schemas.json.new"));

    assertThat(code(register("x", A))).isEqualTo(50001);
    assertThat(get("/subjects")).isEmpty();
  }

  @Test
  void opensAFolderOfFormatOne() throws Exception {
    registry.close();
    try (InputStream frozen = getClass().getResourceAsStream("schemas-format-1.json")) {
      Files.copy(frozen, dir.resolve("schemas.json"));
    }

    registry = LocalRegistry.start(dir, 0);

    assertThat(get("/subjects/x/versions")).hasToString("[2]");
    assertThat(get("/schemas/ids/1/schema")).isEqualTo(JSON.readTree(record(A)));
    assertThat(get("/schemas/ids/1").path("guid").asText())
        .isEqualTo("e4d94c3f-c345-3ad6-9759-ac6f42ea94f7");
    assertThat(get("/config/x").path("compatibilityLevel").asText()).isEqualTo("FULL");
    assertThat(register("x", A, OPTIONAL_B).path("id").asInt()).isEqualTo(2);
    assertThat(register("y", B).path("id").asInt()).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({
    "'{\"format\":2}', needs a newer Freshspot",
    "'{\"format\":1}', cannot be read",
    "'{\"form', cannot be read",
    "'', cannot be read"
  })
  void leavesAFileThatItCannotReadAlone(String content, String message) throws IOException {
    registry.close();
    Path file = Files.writeString(dir.resolve("schemas.json"), content);

    assertThatExceptionOfType(LocalClusterException.class)
        .isThrownBy(() -> LocalRegistry.start(dir, 0))
        .withMessageContaining(message);
    assertThat(file).hasContent(content);
  }

  private static String record(String... fields) {
    return ("{'type':'record','name':'R','fields':[" + String.join(",", fields) + "]}")
        .replace('\'', '"');
  }

  private static int code(JsonNode answer) {
    return answer.path("error_code").asInt();
  }

  private JsonNode register(String subject, String... fields) throws Exception {
    return post("/subjects/" + subject + "/versions", record(fields));
  }

  private JsonNode post(String path, String schema) throws Exception {
    return call("POST", path, JSON.writeValueAsString(Map.of("schema", schema)));
  }

  private JsonNode get(String path) throws Exception {
    return call("GET", path, "");
  }

  private JsonNode call(String method, String path, String body) throws Exception {
    HttpResponse<String> response =
        HTTP.send(
            HttpRequest.newBuilder(URI.create(registry.url() + path))
                .header("Content-Type", "application/vnd.schemaregistry.v1+json")
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .build(),
            HttpResponse.BodyHandlers.ofString());
    JsonNode answer = JSON.readTree(response.body());
    assertThat(answer.path("error_code").asText("200")).startsWith("" + response.statusCode());
    return answer;
  }
}
