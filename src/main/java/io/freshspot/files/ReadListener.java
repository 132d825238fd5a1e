package io.freshspot.files;

/** Hears how reading goes, file by file, on the thread that reads. */
public interface ReadListener {
  /** So many of the file's bytes are read. The total is -1 for a pipe. */
  default void progress(String file, long bytes, long total) {}

  /** The file is closed, whether or not it was read to its end. */
  default void closed() {}

  /** The file was read to its end. */
  default void finished(Report report) {}
}
