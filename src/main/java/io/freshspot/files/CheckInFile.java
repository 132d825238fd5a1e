package io.freshspot.files;

import java.time.Instant;
import java.util.function.Consumer;

/** Reads check-ins. */
public final class CheckInFile {
  private CheckInFile() {}

  /** Hands over each usable check-in in the file's order. */
  public static Report read(Source source, Consumer<CheckInRow> sink) {
    return PlainRows.read(
        source,
        "\t",
        0,
        f ->
            sink.accept(
                new CheckInRow(
                    f[0],
                    Instant.parse(f[1]),
                    Double.parseDouble(f[2]),
                    Double.parseDouble(f[3]),
                    f.length > 4 ? f[4] : null,
                    null)));
  }
}
