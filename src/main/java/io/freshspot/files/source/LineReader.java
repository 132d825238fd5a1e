package io.freshspot.files.source;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Numbered lines with any kind of line end. An endless line is cut, so memory stays bounded. */
public final class LineReader {
  public static final int MAX_CHARS = 1_000_000;
  public static final String TOO_LONG = "longer than the limit of " + MAX_CHARS + " characters";

  private static final Pattern COMMENT = Pattern.compile("(#+|%+|//)(\\s+|$)|%%|```");

  private final Reader text;
  private final char[] buffer = new char[1 << 14];
  private final Deque<String> returned = new ArrayDeque<>();
  private int position;
  private int end;
  private boolean afterReturn;
  private long number;

  public LineReader(Reader text) {
    this.text = text;
  }

  /** The text of a comment line, or null if the line is none. */
  public static @Nullable String comment(String line) {
    if (line.isEmpty() || "#%/`".indexOf(line.charAt(0)) < 0) {
      return null;
    }
    var mark = COMMENT.matcher(line);
    return mark.lookingAt() ? line.substring(mark.end()) : null;
  }

  /** The number of the last line given, from 1. */
  public long number() {
    return number;
  }

  /** The next line or null. One that was cut is still longer than {@link #MAX_CHARS}. */
  public @Nullable String next() throws IOException {
    String line = returned.isEmpty() ? read() : returned.removeFirst();
    number += line == null ? 0 : 1;
    return line;
  }

  /** Takes back the last lines given. */
  public void unread(List<String> lines) {
    for (int i = lines.size() - 1; i >= 0; i--) {
      returned.addFirst(lines.get(i));
    }
    number -= lines.size();
  }

  private @Nullable String read() throws IOException {
    StringBuilder begun = null;
    while (position < end || fill()) {
      if (afterReturn && buffer[position] == '\n') {
        position++;
      }
      afterReturn = false;
      int start = position;
      int stop = start;
      while (stop < end && buffer[stop] != '\n' && buffer[stop] != '\r') {
        stop++;
      }
      position = stop + 1;
      afterReturn = stop < end && buffer[stop] == '\r';
      if (begun == null) {
        if (stop < end) {
          return new String(buffer, start, stop - start);
        }
        begun = new StringBuilder();
      }
      if (begun.length() <= MAX_CHARS) {
        begun.append(buffer, start, stop - start);
      }
      if (stop < end) {
        return begun.toString();
      }
    }
    return begun == null || begun.isEmpty() ? null : begun.toString();
  }

  private boolean fill() throws IOException {
    position = 0;
    end = end < 0 ? end : text.read(buffer);
    return end > 0;
  }
}
