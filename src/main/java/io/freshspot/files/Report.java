package io.freshspot.files;

import java.util.List;
import java.util.Map;

/**
 * How a file was understood.
 *
 * @param rows the data rows read, duplicates and rejected ones included
 * @param rejections the first few of the rejected rows
 * @param format what was found out, such as the encoding, the separator and the form of the dates
 * @param columns the column that was taken for each role
 * @param notes what the user should know, such as an assumption that the file left open
 */
public record Report(
    String file,
    long rows,
    long rejected,
    List<Rejection> rejections,
    Map<String, String> format,
    Map<String, String> columns,
    List<String> notes) {

  /** A row that was skipped. Lines count from 1, blank ones and headers included. */
  public record Rejection(long line, String reason) {}
}
