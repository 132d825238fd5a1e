package io.freshspot.files.source;

import java.io.IOException;
import java.io.InputStream;

/** A stream that shows every byte to a subclass, the skipped ones too. */
abstract class WatchedBytes extends InputStream {
  private final InputStream in;
  private long total;

  WatchedBytes(InputStream in) {
    this.in = in;
  }

  abstract void passed(byte[] buffer, int offset, int count) throws IOException;

  void ended() throws IOException {}

  final long total() {
    return total;
  }

  @Override
  public final int read(byte[] buffer, int offset, int length) throws IOException {
    int count = in.read(buffer, offset, length);
    if (count < 0) {
      ended();
    } else {
      total += count;
      passed(buffer, offset, count);
    }
    return count;
  }

  @Override
  public final int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public final void close() throws IOException {
    in.close();
  }
}
