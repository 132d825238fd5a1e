package io.freshspot.files.source;

import java.io.IOException;
import java.io.Reader;

/** Stops a parser that reads on and on without finishing anything, before it fills the heap. */
public final class ParserReadLimit extends Reader {
  /** The limit has been passed. */
  public static final class Exceeded extends IOException {
    private static final long serialVersionUID = 1;

    Exceeded(int limit) {
      super("one element is longer than the limit of " + limit + " characters");
    }
  }

  private final Reader text;
  private final int limit;
  private long pending;

  public ParserReadLimit(Reader text, int limit) {
    this.text = text;
    this.limit = limit;
  }

  /** The parser has finished a piece, and let go of it. */
  public void rearm() {
    pending = 0;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    if (pending > limit) {
      throw new Exceeded(limit);
    }
    int count = text.read(buffer, offset, length);
    pending += Math.max(0, count);
    return count;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
