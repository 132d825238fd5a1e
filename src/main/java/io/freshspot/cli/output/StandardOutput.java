package io.freshspot.cli.output;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/**
 * Standard output that stops the command when a write fails. A {@code PrintStream} alone would
 * swallow the error, and {@code freshspot watch | head} would never end.
 */
public final class StandardOutput extends OutputStream {
  private final FileOutputStream out = new FileOutputStream(FileDescriptor.out);

  /** Unchecked, so that it passes through the print streams and writers above. */
  public static final class Failure extends RuntimeException {
    private final boolean closedPipe;

    private Failure(IOException cause, boolean closedPipe) {
      super("cannot write to standard output: " + cause.getMessage(), cause);
      this.closedPipe = closedPipe;
    }

    public boolean closedPipe() {
      return closedPipe;
    }
  }

  @Override
  public void write(int b) {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    try {
      out.write(bytes, offset, length);
    } catch (IOException e) {
      throw new Failure(e, isPipe());
    }
  }

  /** The error's text depends on the locale, but only a pipe or a socket has no position. */
  private boolean isPipe() {
    try {
      return out.getChannel().position() < 0;
    } catch (IOException e) {
      return true;
    }
  }
}
