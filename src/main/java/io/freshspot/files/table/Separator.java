package io.freshspot.files.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What stands between the cells of a line. Those least likely to be part of a value come first. */
public enum Separator {
  TAB('\t'),
  SEMICOLON(';'),
  PIPE('|'),
  COMMA(','),
  WHITESPACE(' ');

  private static final Pattern CLOCK_SUFFIX =
      Pattern.compile("[+-]\\d\\d:?\\d\\d|[AaPp][Mm]|UTC|GMT|Z");

  /** A line typed into a tab-separated file by hand. With words in it, it would be a title. */
  private static final Pattern SPACED_NUMBERS = Pattern.compile("\\d[\\d .:+TZ-]*");

  private final char mark;

  Separator(char mark) {
    this.mark = mark;
  }

  /** A later separator wins only if it splits more lines, and more of them alike. */
  static Separator of(List<String> lines) {
    Separator best = WHITESPACE;
    Fit bestFit = new Fit(0, 0);
    for (Separator candidate : List.of(TAB, SEMICOLON, PIPE, COMMA)) {
      Fit fit = candidate.fit(lines);
      if (fit.split > bestFit.split && fit.alike > bestFit.alike) {
        best = candidate;
        bestFit = fit;
      }
    }
    boolean common = 2 * bestFit.split >= lines.size();
    return common || bestFit.alike >= WHITESPACE.fit(lines).alike ? best : WHITESPACE;
  }

  private record Fit(int split, int alike) {}

  private Fit fit(List<String> lines) {
    Map<Integer, Integer> linesByCount = new HashMap<>();
    int split = 0;
    int alike = 0;
    for (String line : lines) {
      int count = split(withoutQuoted(line.strip())).size();
      if (count > 1) {
        split++;
        alike = Math.max(alike, linesByCount.merge(count, 1, Integer::sum));
      }
    }
    return new Fit(split, alike);
  }

  private static String withoutQuoted(String line) {
    return line.indexOf('"') < 0 ? line : line.replaceAll("\"[^\"]*+\"", "q");
  }

  /** Splits a line in which quotes are plain text. */
  public List<String> split(String line) {
    if (this == TAB && line.indexOf('\t') < 0 && SPACED_NUMBERS.matcher(line).matches()) {
      return WHITESPACE.split(line);
    }
    List<String> cells = new ArrayList<>(6);
    String text = this == WHITESPACE ? line.replace('\t', ' ') : line;
    int start = 0;
    while (start <= text.length()) {
      int next = text.indexOf(mark, start);
      int end = next < 0 ? text.length() : next;
      add(cells, text.substring(start, end));
      start = end + 1;
    }
    return cells;
  }

  /** Splits one record by the quoting rules of CSV, or gives null if it breaks them. */
  @Nullable List<String> splitQuoted(String record) {
    try {
      List<String> cells = new ArrayList<>();
      CsvReader.builder()
          .fieldSeparator(mark)
          .allowUnclosedQuote(false)
          .trimWhitespacesAroundQuotes(isPadded(record))
          .ofSingleCsvRecord(record)
          .getFields()
          .forEach(cell -> add(cells, cell));
      return cells;
    } catch (CsvParseException e) {
      return null;
    }
  }

  /** FastCSV's lenient parser is slow to start, so only the records that need it get it. */
  private boolean isPadded(String record) {
    return this != WHITESPACE
        && (record.contains(mark + " \"")
            || record.contains("\" " + mark)
            || record.contains("  \"")
            || record.endsWith(" "));
  }

  private void add(List<String> cells, String raw) {
    String cell = Row.trim(raw);
    int last = cells.size() - 1;
    if (this != WHITESPACE) {
      cells.add(cell);
    } else if (last >= 0 && cells.get(last).contains(":") && CLOCK_SUFFIX.matcher(cell).matches()) {
      cells.set(last, cells.get(last) + " " + cell);
    } else if (!cell.isEmpty()) {
      cells.add(cell);
    }
  }
}
