package io.freshspot.files.table;

import io.freshspot.files.Source;
import io.freshspot.files.source.BadRowException;
import io.freshspot.files.source.MessageText;
import io.freshspot.files.source.Sources;
import io.freshspot.files.source.TextEncoding;
import io.freshspot.files.source.TextLimits;
import io.freshspot.internal.InputLimits;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** A column of user or junction ids. They are text, of a length that the service takes. */
public final class IdColumn {
  private static final Pattern FLOAT = Pattern.compile("\\d+[.,]0");
  private static final Pattern FORMATTED =
      Pattern.compile("\\d{1,3}([,. \u00a0\u202f]\\d{3}){1,6}|\\d[.,]\\d+E\\+\\d+");

  /** How databases, data frames and spreadsheets write no value. Nan and Na are names. */
  private static final Set<String> NO_VALUE =
      Set.of(
          "",
          "\\N",
          "NULL",
          "null",
          "Null",
          "NaN",
          "nan",
          "None",
          "NA",
          "N/A",
          "n/a",
          "#N/A",
          "<NA>",
          "undefined");

  private static final int LONGEST_NO_VALUE = 9;

  private final Source source;
  private final int column;
  private final String what;
  private final boolean floats;
  private final boolean junctions;

  private IdColumn(ColumnRoles columns, ColumnRole role, boolean floats) {
    source = columns.table().source();
    column = columns.of(role);
    what = role.label() + " id";
    this.floats = floats;
    junctions = role == ColumnRole.NODE || role == ColumnRole.FROM || role == ColumnRole.TO;
    if (column == ColumnRoles.NONE) {
      throw columns.missing(role);
    }
  }

  /** Ids exactly as they are written. */
  public static IdColumn exact(ColumnRoles columns, ColumnRole role) {
    return new IdColumn(columns, role, false);
  }

  /** Ids that a data frame may have turned into 12.0, which would then match no other file's. */
  public static IdColumn exported(ColumnRoles columns, ColumnRole role) {
    Table table = columns.table();
    List<String> sample =
        table.sample(columns.of(role)).stream().filter(id -> !isMissing(id)).toList();
    boolean floats = !sample.isEmpty() && sample.stream().allMatch(FLOAT.asMatchPredicate());
    if (floats) {
      table.reporting().note("ids such as 12.0 are read as 12");
    }
    // Among friends, 123,456 is a list, which is split.
    sample.stream()
        .filter(id -> role != ColumnRole.FRIEND || id.contains("."))
        .filter(FORMATTED.asMatchPredicate())
        .findFirst()
        .map(
            id ->
                "ids such as "
                    + MessageText.quote(id)
                    + " look like formatted numbers, but stay text")
        .ifPresent(table.reporting()::note);
    return new IdColumn(columns, role, floats);
  }

  /** Whether a cell stands for no value. */
  public static boolean isMissing(String cell) {
    return cell.isEmpty()
        || (cell.length() <= LONGEST_NO_VALUE
            && !isDigit(cell.charAt(0))
            && NO_VALUE.contains(cell));
  }

  static boolean isDigits(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if (!isDigit(cell.charAt(i))) {
        return false;
      }
    }
    return !cell.isEmpty();
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  public String read(Row row) {
    return check(row.cell(column), row);
  }

  public String check(String id, Row row) {
    if (id.isEmpty() || id.equals("\\N")) {
      throw MessageText.unreadable(what, "");
    }
    // Junctions that are lettered like a spreadsheet's columns come to NA.
    if (isMissing(id) && !(junctions && id.equals("NA"))) {
      throw new BadRowException("the " + what + " is missing: it is " + MessageText.quote(id));
    }
    TextLimits.checkLength(what, id, InputLimits.MAX_ID_BYTES);
    if (id.indexOf(TextEncoding.UNDECODABLE) >= 0) {
      // Going on would merge or lose everyone whose name has an accent.
      String problem = "the " + what + " " + MessageText.quote(id) + " is not valid ";
      if (source.options().encoding() == null) {
        throw Sources.error(source, row.line(), problem + "UTF-8; " + TextEncoding.ADVICE);
      }
      throw new BadRowException(problem + source.options().encoding());
    }
    return floats && FLOAT.matcher(id).matches() ? id.substring(0, id.length() - 2) : id;
  }
}
