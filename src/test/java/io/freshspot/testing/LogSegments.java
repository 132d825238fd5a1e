package io.freshspot.testing;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.stream.Stream;

/** Cuts a stopped broker's log files, as a crash a moment earlier would have left them. */
public final class LogSegments {
  private static final int LENGTH_AT = 8;
  private static final int ATTRIBUTES_AT = 21;
  private static final int CONTROL = 0x20;

  private LogSegments() {}

  /**
   * Cuts the last batch off a partition's newest segment, and tells whether it was a transaction's
   * marker.
   *
   * @param logs the broker's folder of partitions
   */
  public static boolean cutLastBatch(Path logs, String partition) throws IOException {
    Path newest;
    try (Stream<Path> files = Files.list(logs.resolve(partition))) {
      newest =
          files
              .filter(file -> file.toString().endsWith(".log"))
              .max(Comparator.naturalOrder())
              .orElseThrow();
    }
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(newest));
    int last = 0;
    for (int next = 0;
        next < bytes.limit();
        next += LENGTH_AT + Integer.BYTES + bytes.getInt(next + LENGTH_AT)) {
      last = next;
    }
    try (FileChannel file = FileChannel.open(newest, StandardOpenOption.WRITE)) {
      file.truncate(last);
    }
    Files.deleteIfExists(logs.resolve(".kafka_cleanshutdown"));
    Files.deleteIfExists(logs.resolve("recovery-point-offset-checkpoint"));
    return (bytes.getShort(last + ATTRIBUTES_AT) & CONTROL) != 0;
  }
}
