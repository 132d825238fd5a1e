package io.freshspot.files.source;

import io.freshspot.files.Report;
import io.freshspot.files.Report.Rejection;
import io.freshspot.files.Source;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Gathers one file's {@link Report} while it is read. */
public final class ReportBuilder {
  private static final int REJECTIONS_SHOWN = 10;

  private final Source source;
  private final List<Rejection> rejections = new ArrayList<>();
  private final Map<String, String> format = new LinkedHashMap<>();
  private final Map<String, String> columns = new LinkedHashMap<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private long rows;
  private long rejected;

  ReportBuilder(Source source) {
    this.source = source;
  }

  /** Counts rows that need no more than that. */
  public void countRows(long count) {
    rows += count;
  }

  /** Counts a row and has it read; it is rejected if that throws a {@link BadRowException}. */
  public void row(long line, Runnable reader) {
    rows++;
    try {
      reader.run();
    } catch (BadRowException e) {
      reject(line, e.reason());
    }
  }

  /** Skips a counted row, or stops the reading if that is strict. */
  public void reject(long line, String reason) {
    if (source.options().strict()) {
      throw Sources.error(source, line, reason);
    }
    if (rejected++ < REJECTIONS_SHOWN) {
      rejections.add(new Rejection(line, MessageText.oneLine(reason)));
    }
  }

  public void found(String aspect, String value) {
    format.put(aspect, value);
  }

  public void column(String role, String column) {
    columns.put(role, column);
  }

  public void note(String note) {
    notes.add(MessageText.oneLine(note));
  }

  /** Stops if every row was rejected: that is a misread file, not a dirty one. */
  public void requireUsableRow() {
    if (rejected > 0 && rejected == rows) {
      throw Sources.error(source, "no row can be used" + likelyCause());
    }
  }

  /** The likeliest reason why nothing came of a file, as a clause to end a message with. */
  public String likelyCause() {
    if (!rejections.isEmpty()) {
      return "; line " + rejections.get(0).line() + ": " + rejections.get(0).reason();
    }
    return notes.isEmpty() ? "" : "; " + String.join("; ", notes);
  }

  public Report report() {
    return new Report(
        Sources.name(source),
        rows,
        rejected,
        List.copyOf(rejections),
        Collections.unmodifiableMap(format),
        Collections.unmodifiableMap(columns),
        List.copyOf(notes));
  }
}
