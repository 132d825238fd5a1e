package io.freshspot.upgrade;

import io.freshspot.local.LocalCluster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A broker and a registry that outlive the instances on them. Closing kills every instance. */
final class UpgradeSite implements AutoCloseable {
  private final Path dir;
  private final List<String> flags;
  private final LocalCluster cluster;
  private final List<ServeProcess> started = new ArrayList<>();

  /**
   * @param flags are given to every instance
   */
  UpgradeSite(Path dir, String... flags) {
    this.dir = dir;
    this.flags = List.of(flags);
    cluster = LocalCluster.start(dir.resolve("cluster"), 0, 0);
  }

  /**
   * Starts an instance, which like a pod has the same id and folder each time.
   *
   * @param log names this run in messages and in target/upgrade
   */
  ServeProcess start(FreshspotJar jar, String instance, String log) throws IOException {
    List<String> all = new ArrayList<>(flags);
    all.addAll(List.of("--state-dir=" + folderOf(instance), "--set=instance.id=" + instance));
    ServeProcess service =
        ServeProcess.connected(
            log, jar, cluster.bootstrap(), cluster.registryUrl(), all.toArray(String[]::new));
    started.add(service);
    return service;
  }

  Path folderOf(String instance) {
    return dir.resolve(instance);
  }

  @Override
  public void close() throws IOException {
    try (cluster) {
      started.forEach(ServeProcess::kill);
      for (ServeProcess service : started) {
        service.close();
      }
    }
  }
}
