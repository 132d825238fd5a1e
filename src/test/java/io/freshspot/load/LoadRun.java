package io.freshspot.load;

import io.freshspot.local.LocalCluster;
import java.nio.file.Path;

/** What the parts of one run share: the broker, a temporary folder, the options and the results. */
record LoadRun(LocalCluster kafka, Path dir, LoadOptions options, TargetTable targets) {
  /** The first figure, or with {@code --small} the second. */
  int size(int full, int small) {
    return options.small() ? small : full;
  }
}
