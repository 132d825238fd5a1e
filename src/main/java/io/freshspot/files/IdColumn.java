package io.freshspot.files;

import java.util.List;
import java.util.regex.Pattern;

/** A column of user or junction ids. They are text, of a length that the service takes. */
final class IdColumn {
  private static final Pattern FLOAT = Pattern.compile("\\d+[.,]0");
  private static final Pattern FORMATTED =
      Pattern.compile("\\d{1,3}([,. \u00a0\u202f]\\d{3}){1,6}|\\d[.,]\\d+E\\+\\d+");

  private final Source source;
  private final int column;
  private final String what;
  private final boolean floats;

  private IdColumn(Columns columns, Role role, boolean floats) {
    source = columns.table().source();
    column = columns.of(role);
    what = role.label() + " id";
    this.floats = floats;
    if (column == Columns.NONE) {
      throw columns.missing(role);
    }
  }

  /** Ids exactly as they are written. */
  static IdColumn exact(Columns columns, Role role) {
    return new IdColumn(columns, role, false);
  }

  /** Ids that a data frame may have turned into 12.0, which would then match no other file's. */
  static IdColumn exported(Columns columns, Role role) {
    Table table = columns.table();
    List<String> sample = table.sample(columns.of(role));
    boolean floats = !sample.isEmpty() && sample.stream().allMatch(FLOAT.asMatchPredicate());
    if (floats) {
      table.tally().note("ids such as 12.0 are read as 12");
    }
    sample.stream()
        .filter(FORMATTED.asMatchPredicate())
        .findFirst()
        .map(
            id ->
                "ids such as " + Messages.quote(id) + " look like formatted numbers, but stay text")
        .ifPresent(table.tally()::note);
    return new IdColumn(columns, role, floats);
  }

  String read(Row row) {
    return check(row.cell(column), row);
  }

  String check(String id, Row row) {
    if (id.isEmpty() || id.equals("\\N")) {
      throw Messages.unreadable(what, "");
    }
    Limits.checkLength(what, id, Limits.ID_BYTES);
    if (id.indexOf(Encoding.UNDECODABLE) >= 0) {
      // Going on would merge or lose everyone whose name has an accent.
      String problem = "the " + what + " " + Messages.quote(id) + " is not valid ";
      if (source.options().encoding() == null) {
        throw source.error(row.line(), problem + "UTF-8; " + Encoding.ADVICE);
      }
      throw new BadRowException(problem + source.options().encoding());
    }
    return floats && FLOAT.matcher(id).matches() ? id.substring(0, id.length() - 2) : id;
  }
}
