package io.freshspot.load;

import io.freshspot.local.LocalCluster;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.apache.kafka.common.utils.Utils;

/** Runs one scenario against a broker in this process, and prints its figures. */
public final class LoadBenchmark {
  private LoadBenchmark() {}

  /** Takes {@code town}, {@code metro} or {@code regions}. */
  public static void main(String[] args) throws Exception {
    Path dir = Files.createTempDirectory("freshspot-load");
    try (LocalCluster kafka = LocalCluster.start(dir.resolve("kafka"), 0, 0)) {
      switch (args[0]) {
        case "town" -> TownLoad.run(kafka, dir);
        case "metro" -> MetroLoad.run(kafka, dir);
        case "regions" -> RegionsLoad.run(kafka, dir);
        default -> throw new IllegalArgumentException("no scenario is called " + args[0]);
      }
    } finally {
      Utils.delete(dir.toFile());
    }
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  static void report(String format, Object... figures) {
    System.out.println(String.format(Locale.ROOT, format, figures));
  }

  static double secondsSince(long nanoTime) {
    return (System.nanoTime() - nanoTime) / 1e9;
  }
}
