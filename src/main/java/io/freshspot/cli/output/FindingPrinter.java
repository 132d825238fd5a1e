package io.freshspot.cli.output;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.freshspot.wire.Finding;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Prints what {@code doctor} finds. */
public final class FindingPrinter {
  private static final String INDENT = "  ";

  private FindingPrinter() {}

  public static void print(ResultOutput output, Finding finding) throws IOException {
    if (!output.wantsTable()) {
      output.printJson(new ObjectMapper().writeValueAsString(finding));
      return;
    }
    List<String> lines =
        new ArrayList<>(List.of(TerminalText.safe(finding.severity() + " " + finding.subject())));
    String text =
        Character.toUpperCase(finding.problem().charAt(0))
            + finding.problem().substring(1)
            + ". "
            + finding.remedy();
    lines.addAll(
        wrap(TerminalText.safe(text + (finding.command() == null ? "." : ":")), output.width()));
    if (finding.command() != null) {
      // In one piece, to be copied.
      lines.add(INDENT + INDENT + TerminalText.safe(finding.command()));
    }
    lines.add("");
    output.print(lines);
  }

  private static List<String> wrap(String text, int width) {
    return Pattern.compile("\\S(.{0," + Math.max(1, width - INDENT.length() - 1) + "}(?= |$)|\\S*)")
        .matcher(text)
        .results()
        .map(line -> INDENT + line.group())
        .toList();
  }
}
