package io.freshspot.testing;

import io.freshspot.local.LocalCluster;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.common.utils.Utils;

/** The default provider: the product's own local cluster, in a temporary folder. */
final class EmbeddedCluster implements TestCluster {
  private final Path dir;
  private final LocalCluster local;

  EmbeddedCluster() {
    try {
      dir = Files.createTempDirectory("freshspot-test-cluster");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    local = LocalCluster.start(dir, 0, 0);
    Runtime.getRuntime().addShutdownHook(new Thread(this::stop));
  }

  @Override
  public String bootstrap() {
    return local.bootstrap();
  }

  @Override
  public String registryUrl() {
    return local.registryUrl();
  }

  private void stop() {
    local.close();
    try {
      Utils.delete(dir.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
