package io.freshspot.local;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.kafka.common.utils.Utils;

/** The registry's one file, which is replaced whole and reaches the disk before any answer. */
final class RegistryFile {
  private static final int FORMAT = 1;
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);

  private final Path file;

  /**
   * Everything that the registry knows. The components' names are the stored format.
   *
   * @param schemas the text of each schema; its id is its place, counted from 1. It is empty once
   *     all its versions have been deleted permanently
   * @param versions in the order of registration
   * @param levels the compatibility of each subject that has its own, and under "" of the others
   */
  record Content(
      int format,
      List<String> schemas,
      List<Version> versions,
      SortedMap<String, Compatibility> levels) {
    Content copy() {
      return new Content(
          format, new ArrayList<>(schemas), new ArrayList<>(versions), new TreeMap<>(levels));
    }
  }

  /** A deleted version stays, with its number, until it is deleted permanently. */
  record Version(String subject, int version, int id, boolean deleted) {}

  RegistryFile(Path dir) {
    this.file = dir.toAbsolutePath().resolve("schemas.json");
  }

  Content read() {
    if (Files.notExists(file)) {
      return new Content(FORMAT, List.of(), List.of(), new TreeMap<>());
    }
    try {
      JsonNode tree = JSON.readTree(file.toFile());
      int format = tree.path("format").asInt();
      if (format > FORMAT) {
        throw new LocalClusterException(
            file + " has format " + format + ", which needs a newer Freshspot", null);
      }
      if (format != FORMAT) {
        throw new IOException("it states no format");
      }
      return JSON.treeToValue(tree, Content.class);
    } catch (IOException e) {
      // Starting empty would give old ids to new schemas, and so misread the stored records.
      throw new LocalClusterException(file + " cannot be read: " + e.getMessage(), e);
    }
  }

  void write(Content content) {
    Path draft = file.resolveSibling("schemas.json.new");
    try {
      Files.write(
          draft,
          JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(content),
          StandardOpenOption.CREATE,
          StandardOpenOption.TRUNCATE_EXISTING,
          StandardOpenOption.SYNC);
      Utils.atomicMoveWithFallback(draft, file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
