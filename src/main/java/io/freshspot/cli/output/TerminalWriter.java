package io.freshspot.cli.output;

import java.io.PrintWriter;
import java.io.Writer;

/** A writer that leads to a terminal. Any other writer is taken for a pipe. */
public final class TerminalWriter extends PrintWriter {
  private final int width;

  public TerminalWriter(Writer out, int width) {
    super(out, true);
    this.width = width;
  }

  int width() {
    return width;
  }
}
