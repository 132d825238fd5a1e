package io.freshspot.cli.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Finds out whether standard output is a terminal, and how wide. */
public final class TerminalProbe {
  static final int USUAL_WIDTH = 80;

  private static final int LEAST_WIDTH = 40;

  private TerminalProbe() {}

  public static boolean outputIsTerminal() {
    return isTerminal(System.getProperty("freshspot.terminal"), Path.of("/proc/self/fd/1"));
  }

  /**
   * @param hint what bin/freshspot saw, which also serves systems without /proc
   * @param descriptor a link to whatever standard output is
   */
  static boolean isTerminal(@Nullable String hint, Path descriptor) {
    if (hint != null) {
      return Boolean.parseBoolean(hint);
    }
    try {
      String device = Files.readSymbolicLink(descriptor).toString();
      return device.startsWith("/dev/pts/")
          || device.startsWith("/dev/tty")
          || device.equals("/dev/console");
    } catch (IOException | UnsupportedOperationException e) {
      return bothStreamsAreTerminals();
    }
  }

  /** The last resort, as it also says no when only standard input is a pipe. */
  @SuppressWarnings("SystemConsoleNull") // Java 17 has no Console.isTerminal().
  static boolean bothStreamsAreTerminals() {
    java.io.Console console = System.console();
    if (console == null) {
      return false;
    }
    try {
      // From Java 22 on there may be a console without a terminal.
      return Boolean.TRUE.equals(java.io.Console.class.getMethod("isTerminal").invoke(console));
    } catch (ReflectiveOperationException e) {
      return true;
    }
  }

  /** The width that a value of the variable {@code COLUMNS} stands for. */
  public static int width(@Nullable String columns) {
    return columns != null && columns.matches("[1-9][0-9]{0,3}")
        ? Math.max(LEAST_WIDTH, Integer.parseInt(columns))
        : USUAL_WIDTH;
  }
}
