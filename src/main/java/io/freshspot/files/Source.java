package io.freshspot.files;

import java.nio.file.Path;

/** A file or folder, how to read it and whom to tell. The path {@code -} is standard input. */
public record Source(Path path, ReadOptions options, ReadListener listener) {
  /** A source that is read with the default options, and silently. */
  public static Source of(Path path) {
    return new Source(path, ReadOptions.DEFAULT, new ReadListener() {});
  }
}
