package io.freshspot.local;

import io.freshspot.local.RegistryFile.Content;
import io.freshspot.local.RegistryFile.Version;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.avro.Schema;

/** The registry's schemas, subjects and rules. Not thread-safe. */
final class Subjects {
  /** Stands for the subject in the level that applies where no other is set. */
  static final String GLOBAL = "";

  private final RegistryFile file;
  private Content content;

  Subjects(RegistryFile file) {
    this.file = file;
    this.content = file.read();
  }

  String schema(int id) {
    if (id < 1 || id > content.schemas().size()) {
      throw new RegistryApiException(RegistryApiException.NO_SCHEMA, "Schema " + id + " not found");
    }
    return content.schemas().get(id - 1);
  }

  /** A function of the schema's text, as in Confluent's registry. */
  String guid(int id) {
    return UUID.nameUUIDFromBytes(schema(id).getBytes(StandardCharsets.UTF_8)).toString();
  }

  int idOfGuid(String guid) {
    return IntStream.rangeClosed(1, content.schemas().size())
        .filter(id -> guid(id).equalsIgnoreCase(guid))
        .findFirst()
        .orElseThrow(
            () ->
                new RegistryApiException(
                    RegistryApiException.NO_SCHEMA, "Schema " + guid + " not found"));
  }

  /** Every subject's versions, oldest first. */
  List<Version> versions() {
    return content.versions().stream().filter(version -> !version.deleted()).toList();
  }

  /** The subject's versions, oldest first; there is at least one. */
  List<Version> versions(String subject) {
    List<Version> versions = versionsIfAny(subject);
    if (versions.isEmpty()) {
      throw new RegistryApiException(
          RegistryApiException.NO_SUBJECT, "Subject '" + subject + "' not found.");
    }
    return versions;
  }

  List<Version> versionsIfAny(String subject) {
    return versions().stream().filter(version -> version.subject().equals(subject)).toList();
  }

  Version version(String subject, String number) {
    List<Version> versions = versions(subject);
    if (number.equals("latest") || number.equals("-1")) {
      return versions.get(versions.size() - 1);
    }
    if (!number.matches("[1-9][0-9]{0,8}")) {
      throw new RegistryApiException(
          RegistryApiException.INVALID_VERSION, "A version is a number from 1, or 'latest'");
    }
    return versions.stream()
        .filter(version -> version.version() == Integer.parseInt(number))
        .findFirst()
        .orElseThrow(
            () ->
                new RegistryApiException(
                    RegistryApiException.NO_VERSION, "Version " + number + " not found."));
  }

  Version lookUp(String subject, Schema schema) {
    return among(versions(subject), schema)
        .orElseThrow(
            () -> new RegistryApiException(RegistryApiException.NO_SCHEMA, "Schema not found"));
  }

  /** The subject's version with this schema, added if there is none and the subject allows it. */
  Version register(String subject, Schema schema) {
    List<Version> earlier = versionsIfAny(subject);
    Optional<Version> existing = among(earlier, schema);
    if (existing.isPresent()) {
      return existing.get();
    }
    List<String> objections = objections(subject, schema, earlier);
    if (!objections.isEmpty()) {
      throw new RegistryApiException(
          RegistryApiException.INCOMPATIBLE,
          "The schema is incompatible with subject '%s' under %s: %s"
              .formatted(subject, level(subject), String.join("; ", objections)));
    }
    String text = schema.toString();
    long used = content.versions().stream().filter(v -> v.subject().equals(subject)).count();
    change(
        next -> {
          if (!next.schemas().contains(text)) {
            next.schemas().add(text);
          }
          int id = next.schemas().indexOf(text) + 1;
          next.versions().add(new Version(subject, (int) used + 1, id, false));
        });
    return version(subject, "latest");
  }

  List<String> objections(String subject, Schema schema, List<Version> earlier) {
    return level(subject)
        .objections(schema, earlier.stream().map(v -> parse(schema(v.id()))).toList());
  }

  /** The schemas stay readable by id, since records may still name them. */
  void delete(List<Version> versions) {
    change(
        next ->
            next.versions()
                .replaceAll(
                    v ->
                        versions.contains(v)
                            ? new Version(v.subject(), v.version(), v.id(), true)
                            : v));
  }

  Compatibility level(String subject) {
    return ownLevel(subject).or(() -> ownLevel(GLOBAL)).orElse(Compatibility.BACKWARD);
  }

  Optional<Compatibility> ownLevel(String subject) {
    return Optional.ofNullable(content.levels().get(subject));
  }

  void setLevel(String subject, Compatibility level) {
    change(next -> next.levels().put(subject, level));
  }

  void clearLevel(String subject) {
    change(next -> next.levels().remove(subject));
  }

  static Schema parse(String text) {
    try {
      return new Schema.Parser().setValidateDefaults(false).parse(text);
    } catch (RuntimeException | StackOverflowError e) {
      throw new RegistryApiException(
          RegistryApiException.INVALID_SCHEMA, "Invalid schema: " + e.getMessage());
    }
  }

  private Optional<Version> among(List<Version> versions, Schema schema) {
    String text = schema.toString();
    return versions.stream().filter(version -> schema(version.id()).equals(text)).findFirst();
  }

  /** Nobody sees a change that could not be saved. */
  private void change(Consumer<Content> edit) {
    Content next = content.copy();
    edit.accept(next);
    file.write(next);
    content = next;
  }
}
