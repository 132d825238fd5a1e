package io.freshspot.local;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.freshspot.local.RegistryFile.Version;
import io.freshspot.local.Subjects.Shown;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;

/** The routes of Confluent's REST API that serializers and Kafka UIs use. */
final class RegistryApi {
  private final Subjects subjects;

  RegistryApi(Subjects subjects) {
    this.subjects = subjects;
  }

  /** What to send back as JSON; an error is thrown as a {@link RegistryApiException}. */
  synchronized Object answer(String method, URI uri, JsonNode body) {
    List<String> path =
        Arrays.stream(uri.getRawPath().split("/"))
            .filter(part -> !part.isEmpty())
            .map(part -> URLDecoder.decode(part.replace("+", "%2B"), StandardCharsets.UTF_8))
            .toList();
    if (path.isEmpty() && method.equals("GET")) {
      return Map.of();
    }
    RegistryQuery query = new RegistryQuery(uri);
    return switch (path.isEmpty() ? "" : path.get(0)) {
      case "schemas" -> schemas(route(method, path, 2), path, query);
      case "subjects" -> subjects(route(method, path, 1, 3), path, query, body);
      case "compatibility" -> compatibility(route(method, path, 2, 4), path, body);
      case "config" -> config(route(method, path, 1), path, query, body);
      case "mode" -> onlyGet(method, Map.of("mode", "READWRITE"));
      case "contexts" -> onlyGet(method, List.of("."));
      default -> throw noRoute();
    };
  }

  private Object schemas(String route, List<String> path, RegistryQuery query) {
    return switch (route) {
      case "GET /schemas" -> query.page(listed(query).map(this::describe));
      case "GET /schemas/types" -> List.of("AVRO");
      case "GET /schemas/ids/*" -> describe(id(path));
      case "GET /schemas/guids/*" -> describe(subjects.idOfGuid(path.get(2)));
      case "GET /schemas/ids/*/schema" -> raw(id(path));
      case "GET /schemas/ids/*/subjects" ->
          query.page(uses(id(path), query).map(Version::subject).distinct());
      case "GET /schemas/ids/*/versions" ->
          query.page(
              uses(id(path), query)
                  .map(v -> Map.of("subject", v.subject(), "version", v.version())));
      default -> throw noRoute();
    };
  }

  private Stream<Version> listed(RegistryQuery query) {
    boolean latestOnly = query.flag("latestOnly");
    return subjects.names(Shown.ALL).stream()
        .filter(query::hasSubjectPrefix)
        .map(subject -> subjects.versionsIfAny(subject, query.shown()))
        .flatMap(all -> all.stream().skip(latestOnly ? Math.max(0, all.size() - 1) : 0));
  }

  private Object subjects(String route, List<String> path, RegistryQuery query, JsonNode body) {
    String subject = path.size() > 1 ? path.get(1) : "";
    boolean deleted = query.flag("deleted");
    boolean permanent = query.flag("permanent");
    return switch (route) {
      case "GET /subjects" ->
          query.page(subjects.names(query.shown()).stream().filter(query::hasSubjectPrefix));
      case "POST /subjects/*" -> describe(subjects.lookUp(subject, schema(body), deleted));
      case "POST /subjects/*/versions" -> describe(subjects.register(subject, schema(body)));
      case "GET /subjects/*/versions" ->
          query.page(subjects.versions(subject, query.shown()).stream().map(Version::version));
      case "GET /subjects/*/versions/*" ->
          describe(subjects.version(subject, path.get(3), deleted));
      case "GET /subjects/*/versions/*/schema" ->
          raw(subjects.version(subject, path.get(3), deleted).id());
      case "GET /subjects/*/versions/*/referencedby" -> List.of();
      case "DELETE /subjects/*" ->
          subjects.deleteSubject(subject, permanent).stream().map(Version::version).toList();
      case "DELETE /subjects/*/versions/*" ->
          subjects.deleteVersion(subject, path.get(3), permanent).version();
      default -> throw noRoute();
    };
  }

  private Object compatibility(String route, List<String> path, JsonNode body) {
    List<Version> earlier =
        switch (route) {
          case "POST /compatibility/subjects/*/versions" ->
              subjects.versionsIfAny(path.get(2), Shown.LIVE);
          case "POST /compatibility/subjects/*/versions/*" ->
              path.get(4).equals("latest")
                      && subjects.versionsIfAny(path.get(2), Shown.LIVE).isEmpty()
                  ? List.of()
                  : List.of(subjects.version(path.get(2), path.get(4), false));
          default -> throw noRoute();
        };
    List<String> objections = subjects.objections(path.get(2), schema(body), earlier);
    return Map.of("is_compatible", objections.isEmpty(), "messages", objections);
  }

  private Object config(String route, List<String> path, RegistryQuery query, JsonNode body) {
    String subject = path.size() > 1 ? path.get(1) : Subjects.GLOBAL;
    Object before = Map.of("compatibilityLevel", subjects.level(subject));
    return switch (route) {
      case "GET /config" -> before;
      case "GET /config/*" -> {
        if (subjects.ownLevel(subject).isEmpty() && !query.flag("defaultToGlobal")) {
          throw new RegistryApiException(
              RegistryApiException.NO_SUBJECT_LEVEL, "The subject has no level of its own");
        }
        yield before;
      }
      case "PUT /config", "PUT /config/*" -> {
        subjects.setLevel(subject, level(body));
        yield Map.of("compatibility", subjects.level(subject));
      }
      case "DELETE /config", "DELETE /config/*" -> {
        subjects.clearLevel(subject);
        yield before;
      }
      default -> throw noRoute();
    };
  }

  /** The method and the path, with a star for each part that is a parameter. */
  private static String route(String method, List<String> path, Integer... parameters) {
    StringBuilder route = new StringBuilder(method).append(' ');
    for (int i = 0; i < path.size(); i++) {
      route
          .append('/')
          .append(List.of(parameters).contains(i) ? "*" : path.get(i).replace('/', '?'));
    }
    return route.toString();
  }

  private Stream<Version> uses(int id, RegistryQuery query) {
    return subjects.versions(query.shown()).stream().filter(version -> version.id() == id);
  }

  private RawValue raw(int id) {
    return new RawValue(subjects.schema(id));
  }

  private Map<String, Object> describe(int id) {
    return Map.of("id", id, "guid", subjects.guid(id), "schema", subjects.schema(id));
  }

  private Map<String, Object> describe(Version version) {
    Map<String, Object> description = new HashMap<>(describe(version.id()));
    description.put("subject", version.subject());
    description.put("version", version.version());
    return description;
  }

  /** The id in the path, which is that of a schema. */
  private int id(List<String> path) {
    try {
      int id = Integer.parseInt(path.get(2));
      subjects.schema(id);
      return id;
    } catch (NumberFormatException e) {
      throw noRoute();
    }
  }

  private static Schema schema(JsonNode body) {
    if (!body.path("schemaType").asText("AVRO").equals("AVRO")
        || !body.path("references").isEmpty()) {
      throw new RegistryApiException(
          RegistryApiException.INVALID_SCHEMA, "This registry takes only self-contained Avro");
    }
    if (!body.path("schema").isTextual()) {
      throw new RegistryApiException(
          RegistryApiException.INVALID_SCHEMA, "The request needs 'schema', as a string");
    }
    return Subjects.parse(body.path("schema").textValue());
  }

  private static Compatibility level(JsonNode body) {
    try {
      return Compatibility.valueOf(body.path("compatibility").asText().toUpperCase(Locale.ROOT));
    } catch (IllegalArgumentException e) {
      throw new RegistryApiException(
          RegistryApiException.INVALID_LEVEL,
          "The level must be one of " + List.of(Compatibility.values()));
    }
  }

  private static Object onlyGet(String method, Object answer) {
    if (!method.equals("GET")) {
      throw new RegistryApiException(405, "HTTP 405 Method Not Allowed");
    }
    return answer;
  }

  private static RegistryApiException noRoute() {
    return new RegistryApiException(404, "HTTP 404 Not Found");
  }
}
