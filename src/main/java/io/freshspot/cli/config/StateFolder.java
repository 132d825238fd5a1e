package io.freshspot.cli.config;

import io.freshspot.client.Deployment;
import io.freshspot.local.FolderLock;
import io.freshspot.wire.Cluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.apache.kafka.common.utils.Utils;

/** One instance's folder for its stores and its id, locked against every other instance. */
public final class StateFolder implements AutoCloseable {
  private final FolderLock lock;

  private StateFolder(FolderLock lock) {
    this.lock = lock;
  }

  /** Takes the folder that the settings name, or else the first default one that is free. */
  public static StateFolder take(Settings settings, Cluster cluster) {
    Optional<String> named = settings.given(Setting.STATE_DIR);
    if (named.isPresent()) {
      return take(Path.of(named.get()), "give each its own state.dir");
    }
    Path defaults = defaults(cluster);
    for (int number = 1; ; number++) {
      Optional<StateFolder> free = tryTake(defaults.resolve(Integer.toString(number)));
      if (free.isPresent()) {
        return free.get();
      }
    }
  }

  /**
   * Takes this folder, or fails.
   *
   * @param advice what to tell the user if the folder is in use
   */
  public static StateFolder take(Path path, String advice) {
    return tryTake(path)
        .orElseThrow(
            () ->
                new UsageException(
                    "a running instance has the state folder " + path + "; " + advice));
  }

  /** The folders on this machine that instances with these settings have used. */
  public static List<Path> used(Settings settings, Cluster cluster) {
    Optional<String> named = settings.given(Setting.STATE_DIR);
    if (named.isPresent()) {
      return named.map(Path::of).filter(Files::isDirectory).stream().toList();
    }
    Path defaults = defaults(cluster);
    List<Path> used = new ArrayList<>();
    for (int number = 1; Files.isDirectory(defaults.resolve(Integer.toString(number))); number++) {
      used.add(defaults.resolve(Integer.toString(number)));
    }
    return used;
  }

  /** Named after the cluster, since stores that mirror another's changelogs would be wrong. */
  private static Path defaults(Cluster cluster) {
    String home =
        Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home"));
    String xdg = Objects.requireNonNullElse(System.getenv("XDG_STATE_HOME"), "");
    Path states = xdg.isBlank() ? Path.of(home, ".local", "state") : Path.of(xdg);
    try (Deployment deployment = new Deployment(cluster)) {
      return states
          .resolve("freshspot")
          .resolve(deployment.clusterId().replaceAll("[^\\w-]", "_"))
          .resolve(cluster.applicationId());
    }
  }

  private static Optional<StateFolder> tryTake(Path folder) {
    return FolderLock.tryTake(folder).map(StateFolder::new);
  }

  public Path path() {
    return lock.folder();
  }

  /** An id that is made at the first call for this folder, and is the same ever after. */
  public String instanceId() throws IOException {
    Path file = path().resolve("instance.id");
    if (!Files.exists(file) || Files.size(file) == 0) {
      Path draft = Files.writeString(path().resolve("instance.id.new"), UUID.randomUUID() + "\n");
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }
    return Files.readString(file).strip();
  }

  /** Deletes the stores, which Kafka Streams keeps under the application id, and nothing else. */
  public void deleteStores(Cluster cluster) throws IOException {
    Path stores = path().resolve(cluster.applicationId()).normalize();
    if (!path().equals(stores.getParent())) {
      throw new UsageException("application.id must be a plain name");
    }
    Utils.delete(stores.toFile());
  }

  @Override
  public void close() {
    lock.close();
  }
}
