package io.freshspot.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A straight street of junctions {@code j0}, {@code j1} and so on, some 730 m apart. */
final class StraightStreet {
  private StraightStreet() {}

  /** Writes a map folder. */
  static Path write(Path parent, int roads) throws IOException {
    Path folder = Files.createTempDirectory(parent, "street");
    StringBuilder nodeRows = new StringBuilder("node,lat,lon\n");
    StringBuilder roadRows = new StringBuilder("from,to\n");
    for (int j = 0; j <= roads; j++) {
      nodeRows.append("j" + j + ",48.85," + lon(j) + "\n");
      roadRows.append(j == 0 ? "" : "j" + (j - 1) + ",j" + j + "\n");
    }
    Files.writeString(folder.resolve("nodes.csv"), nodeRows);
    Files.writeString(folder.resolve("roads.csv"), roadRows);
    return folder;
  }

  /** A row in the SNAP layout. */
  static String checkIn(String user, Object time, int junction) {
    return String.join("\t", user, time.toString(), "48.85", lon(junction), "place") + "\n";
  }

  private static String lon(int junction) {
    return "2." + (35 + junction);
  }
}
