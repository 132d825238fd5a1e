package io.freshspot.files.table;

import io.freshspot.files.source.Decimals;
import io.freshspot.files.source.OpenFile;
import io.freshspot.files.source.ReportBuilder;
import io.freshspot.files.time.WrittenTime;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What stands above a table's data: titles, export details, comments and the header.
 *
 * @param rows how many rows that is
 * @param names the header's cells, if there is one
 * @param width how many cells a row may have
 */
record TableHeading(int rows, List<String> names, int width) {
  private static final int MAX_ROWS = 50;
  private static final int MAX_COLUMNS_LOOKED_AT = 64;
  private static final int MAX_FULL_ROWS_ABOVE_HEADER = 3;
  private static final Pattern COUNTING = Pattern.compile("\\d+|^\\p{L}$");

  static TableHeading of(List<Row> sample, OpenFile content) {
    Finder finder = new Finder(sample, content.source().options().columns().values());
    int header = finder.namedHeader();
    int start = header + 1;
    ReportBuilder reporting = content.reporting();
    if (header < 0) {
      start = finder.firstDataRow();
      header = start > 0 && finder.couldBeHeader(sample.get(start - 1)) ? start - 1 : -1;
      if (header >= 0) {
        reporting.note("line " + sample.get(header).line() + " is taken as the header");
      } else if (finder.typed.isEmpty() && finder.width > 1 && start < sample.size()) {
        reporting.note("found no header, so line " + sample.get(start).line() + " is read as data");
      }
    }
    sample.subList(0, header < 0 ? start : header).stream()
        .filter(row -> !row.comment())
        .reduce((first, second) -> second)
        .ifPresent(
            row -> reporting.note("the text down to line " + row.line() + " is taken as a title"));
    reporting.found("header", header < 0 ? "none" : "line " + sample.get(header).line());
    return header < 0
        ? new TableHeading(start, List.of(), finder.widest())
        : new TableHeading(start, sample.get(header).cells(), 0);
  }

  static TableHeading firstRow(List<Row> sample, OpenFile content) {
    content.reporting().found("header", "line " + sample.get(0).line());
    return new TableHeading(1, sample.get(0).cells(), 0);
  }

  /** Whether an empty corner is followed by the same labels across and down. */
  static boolean labelsMatrix(List<Row> sample) {
    return sample.size() > 3
        && sample.get(0).cell(0).isEmpty()
        && sample.get(0).width() > 3
        && (sample.size() == sample.get(0).width() || sample.get(0).width() > MAX_COLUMNS_LOOKED_AT)
        && IntStream.range(1, Math.min(sample.size(), sample.get(0).width()))
            .allMatch(i -> sample.get(0).cell(i).equals(sample.get(i).cell(0)));
  }

  /**
   * Whether the first row is what pandas writes above an index and two or three unnamed columns.
   */
  static boolean numbersPairs(List<Row> sample) {
    return sample.size() > 1 && String.join(",", sample.get(0).cells()).matches(",0,1(,2)?");
  }

  /** Compares the top rows with the body: the part of the sample that is surely data. */
  private static final class Finder {
    private final List<Row> sample;
    private final Collection<String> chosenNames;
    private final List<Row> body;
    private final int width;
    private final Predicate<String> isValue;
    private final List<Integer> typed;

    Finder(List<Row> sample, Collection<String> chosenNames) {
      this.sample = sample;
      this.chosenNames = chosenNames;
      List<Row> rows = sample.stream().filter(row -> !row.comment() && row.width() > 1).toList();
      int from = Math.min(rows.size() / 2, MAX_ROWS);
      body = rows.subList(from, Math.min(rows.size(), from + MAX_ROWS));
      width =
          body.stream().mapToInt(Row::width).sorted().skip(body.size() / 2).findFirst().orElse(0);
      Predicate<String> isNumberOrTime =
          cell -> Decimals.isNumber(cell) || WrittenTime.of(cell) != null;
      List<Integer> numeric = columnsWith(isNumberOrTime);
      isValue = numeric.isEmpty() ? Finder::hasDigit : isNumberOrTime;
      typed = numeric.isEmpty() ? columnsWith(isValue) : numeric;
    }

    private static boolean hasDigit(String cell) {
      return cell.chars().anyMatch(Character::isDigit);
    }

    private List<Integer> columnsWith(Predicate<String> test) {
      return IntStream.range(0, Math.min(width, MAX_COLUMNS_LOOKED_AT))
          .filter(
              c ->
                  3 * body.stream().filter(row -> test.test(row.cell(c))).count()
                      > 2L * body.size())
          .boxed()
          .toList();
    }

    /** The row with the most known column names, at least two, or -1. */
    int namedHeader() {
      int best = -1;
      long bestCount = 1;
      int fullRows = 0;
      for (int i = 0; i < Math.min(sample.size(), MAX_ROWS); i++) {
        Row row = sample.get(i);
        long count = knownNames(row);
        if (count > bestCount && (!row.comment() || row.width() == width) && !isLikeLastRow(row)) {
          best = i;
          bestCount = count;
        } else if (!row.comment()
            && row.width() >= width
            && typed.stream().allMatch(c -> isValue.test(row.cell(c)))
            && (best >= 0 || ++fullRows == MAX_FULL_ROWS_ABOVE_HEADER)) {
          break;
        }
      }
      return best;
    }

    private long knownNames(Row row) {
      return row.cells().stream()
          .filter(cell -> ColumnRole.isKnownName(cell) || isChosenName(cell))
          .count();
    }

    private boolean isChosenName(String cell) {
      return !Decimals.isNumber(cell) && chosenNames.contains(cell);
    }

    /** Ids such as user1 and user2, or x and y, are also the names of columns. */
    private boolean isLikeLastRow(Row row) {
      Row last = sample.get(sample.size() - 1);
      return !last.cells().equals(row.cells())
          && IntStream.range(0, row.width())
              .allMatch(c -> form(row.cell(c)).equals(form(last.cell(c))));
    }

    private static String form(String cell) {
      return COUNTING.matcher(cell).replaceAll(match -> hasDigit(match.group()) ? "0" : "a");
    }

    int firstDataRow() {
      for (int i = 0; i < Math.min(sample.size(), MAX_ROWS); i++) {
        if (isData(sample.get(i))) {
          return i;
        }
      }
      return 0;
    }

    private boolean isData(Row row) {
      if (row.comment() || row.cell(0).startsWith("sep=")) {
        return false;
      }
      if (typed.isEmpty()) {
        return row.width() > 1 && (knownNames(row) == 0 || isLikeLastRow(row) || recurs(row));
      }
      boolean title = row.width() == 1 && !Decimals.isNumber(row.cell(0));
      return !title && (typed.stream().anyMatch(c -> isValue.test(row.cell(c))) || recurs(row));
    }

    /** A name of a column does not come again as a value, but a user does. */
    private boolean recurs(Row row) {
      String first = row.cell(0);
      return !first.isEmpty()
          && sample.stream()
              .anyMatch(
                  other -> other.cells().contains(first) && !other.cells().equals(row.cells()));
    }

    boolean couldBeHeader(Row row) {
      return !row.comment() && row.width() >= Math.max(2, width);
    }

    /** The most cells that a fair share of the rows has, since the last ones may be optional. */
    int widest() {
      return body.stream()
          .mapToInt(row -> row.cells().size())
          .sorted()
          .skip(body.size() * 4L / 5)
          .findFirst()
          .orElse(1);
    }
  }
}
