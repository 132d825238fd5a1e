package io.freshspot.wire.registry;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.freshspot.wire.ClusterException;
import io.freshspot.wire.Reason;
import io.freshspot.wire.RegistryUnavailableException;
import io.freshspot.wire.Topic;
import io.freshspot.wire.UnusableRecordException;
import io.freshspot.wire.config.ClusterSettings;
import io.freshspot.wire.format.SafeText;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;

/** The client for Confluent's registry protocol: ids for our schemas, and schemas for any id. */
public final class RegistryClient {
  private static final long MAX_CACHED_CHARS = 8 << 20;
  private static final int MAX_SCHEMA_CHARS = 1 << 20;
  private static final int MAX_REFERENCES = 100;

  /** What any entry costs, so that the cache holds a few thousand at most. */
  private static final int ENTRY_CHARS = 2_000;

  /** Long enough to spare the registry a flood, and short because the id may yet be given out. */
  private static final Duration UNKNOWN_FOR = Duration.ofSeconds(1);

  private final ClusterSettings settings;
  private final RegistryHttp http;
  private final BackgroundLookUps lookUps;
  private final Map<Topic<?>, SchemaId.Serial> ownIds = new ConcurrentHashMap<>();
  private final Map<SchemaId, Schema> ownSchemas = new ConcurrentHashMap<>();
  private final Cache<SchemaId, Found> found =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(MAX_CACHED_CHARS)
          .<SchemaId, Found>weigher((id, entry) -> ENTRY_CHARS + entry.chars())
          .build();
  private final Cache<SchemaId, Refused> refused =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumSize(1_000)
          .expireAfterWrite(UNKNOWN_FOR)
          .build();

  private sealed interface LookUp {}

  private record Found(Schema schema, int chars) implements LookUp {}

  private record Refused(UnusableRecordException why) implements LookUp {}

  public RegistryClient(ClusterSettings settings, RegistryHttp http, BackgroundLookUps lookUps) {
    this.settings = settings;
    this.http = http;
    this.lookUps = lookUps;
  }

  /** The id of the topic's own schema, registered or looked up at the first call. */
  public SchemaId.Serial id(Topic<?> topic) {
    SchemaId.Serial id = ownIds.get(topic);
    if (id == null) {
      id = register(topic);
      ownSchemas.put(id, topic.schema());
      ownIds.put(topic, id);
    }
    return id;
  }

  /** The schema that a value was written with; throws as {@link Codec#decode} does. */
  public Schema schema(SchemaId id) {
    Schema own = ownSchemas.get(id);
    if (own != null) {
      return own;
    }
    LookUp result = found.getIfPresent(id);
    if (result == null) {
      result = refused.getIfPresent(id);
    }
    if (result == null) {
      result = lookUps.await(id.path(), () -> lookUp(id));
    }
    if (result instanceof Found entry) {
      return entry.schema();
    }
    throw ((Refused) result).why();
  }

  private SchemaId.Serial register(Topic<?> topic) {
    String subject = settings.prefix() + topic.name() + "-value";
    boolean register = settings.flag("auto.register.schemas", true);
    RegistryHttp.Answer answer =
        http.post(
            "/subjects/" + subject + (register ? "/versions" : ""),
            Map.of("schema", portableSchema(topic)));
    if (!answer.ok()) {
      String problem =
          register
              ? " refuses the schema for " + subject
              : " lacks the schema for " + subject + ", and auto.register.schemas is false";
      throw new ClusterException(http + problem + ": " + answer.message());
    }
    if (!answer.body().path("id").isInt()) {
      throw new RegistryUnavailableException(http + " answered with no schema id");
    }
    return new SchemaId.Serial(answer.body().path("id").intValue());
  }

  /** The schema as in {@code schemas/}, without the hint that only Java's generator needs. */
  public static String portableSchema(Topic<?> topic) {
    return topic
        .schema()
        .toString()
        .replace("{\"type\":\"string\",\"avro.java.string\":\"String\"}", "\"string\"");
  }

  private LookUp lookUp(SchemaId id) {
    try {
      List<String> texts = new ArrayList<>();
      fetch(id, id.path(), new HashSet<>(), texts);
      Found entry = new Found(parse(id, texts), chars(texts));
      found.put(id, entry);
      return entry;
    } catch (UnusableRecordException e) {
      Refused entry = new Refused(e);
      refused.put(id, entry);
      return entry;
    }
  }

  /** Adds the text of each schema that this one refers to, and then its own. */
  private void fetch(SchemaId id, String path, Set<String> seen, List<String> texts) {
    if (!seen.add(path)) {
      return;
    }
    if (seen.size() > MAX_REFERENCES) {
      throw unusable(id, "has over " + MAX_REFERENCES + " references");
    }
    RegistryHttp.Answer answer = http.get(path);
    if (!answer.ok()) {
      String missing = seen.size() == 1 ? id.toString() : "a schema that " + id + " refers to";
      throw new UnusableRecordException(
          Reason.UNKNOWN_SCHEMA, "the registry does not know " + missing);
    }
    JsonNode body = answer.body();
    if (!body.path("schema").isTextual()) {
      throw new RegistryUnavailableException(http + " answered with no schema");
    }
    String type = body.path("schemaType").asText("AVRO");
    if (!type.equals("AVRO")) {
      throw unusable(id, "is of the type " + SafeText.quote(type) + ", not Avro");
    }
    for (JsonNode reference : body.path("references")) {
      String subject =
          URLEncoder.encode(reference.path("subject").asText(), StandardCharsets.UTF_8)
              .replace("+", "%20");
      int version = reference.path("version").asInt();
      fetch(id, "/subjects/" + subject + "/versions/" + version + "?deleted=true", seen, texts);
    }
    texts.add(body.path("schema").textValue());
    if (chars(texts) > MAX_SCHEMA_CHARS) {
      throw unusable(id, "is longer than " + MAX_SCHEMA_CHARS + " characters");
    }
  }

  private static Schema parse(SchemaId id, List<String> texts) {
    // A writer's names and defaults do not matter here, and other languages are laxer about them.
    Schema.Parser parser =
        new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
    try {
      texts.subList(0, texts.size() - 1).forEach(parser::parse);
      return parser.parse(texts.get(texts.size() - 1));
    } catch (RuntimeException | StackOverflowError e) {
      throw unusable(id, "is not valid Avro: " + SafeText.rootCause(e));
    }
  }

  private static int chars(List<String> texts) {
    return texts.stream().mapToInt(String::length).sum();
  }

  private static UnusableRecordException unusable(SchemaId id, String problem) {
    return new UnusableRecordException(Reason.INCOMPATIBLE_SCHEMA, id + " " + problem);
  }
}
