package io.freshspot.files.source;

import io.freshspot.files.Source;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;

/** Bytes that are reported to a source's listener as they go by. */
final class MeteredBytes extends FilterInputStream {
  private final Source source;
  private final long total;
  private long done;

  /** The total is -1 if it is not known. */
  MeteredBytes(InputStream in, long total, Source source) {
    super(in);
    this.source = source;
    this.total = total;
  }

  /** The file's own bytes. */
  static MeteredBytes of(Source source) throws IOException {
    if (Sources.isStandardInput(source)) {
      return new MeteredBytes(System.in, -1, source);
    }
    long total = Files.isRegularFile(source.path()) ? Files.size(source.path()) : -1;
    return new MeteredBytes(Files.newInputStream(source.path()), total, source);
  }

  boolean isRegularFile() {
    return total >= 0;
  }

  /** The size of the whole, or of a pipe what has come so far. */
  long knownSize() {
    return Math.max(total, done);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count = in.read(buffer, offset, length);
    done += Math.max(0, count);
    source.listener().progress(Sources.name(source), done, total);
    return count;
  }

  /** Always 0, because asking a named pipe fails with "Illegal seek". */
  @Override
  public int available() {
    return 0;
  }

  @Override
  public void close() throws IOException {
    if (!Sources.isStandardInput(source)) {
      in.close();
    }
  }
}
