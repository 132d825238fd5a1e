package io.freshspot.files.format;

import io.freshspot.files.Source;
import io.freshspot.files.source.MessageText;
import io.freshspot.files.source.OpenFile;
import io.freshspot.files.table.Row;
import io.freshspot.files.table.RowSource;
import io.freshspot.files.table.TableKind;
import java.io.File;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** The rows of one sheet of an xlsx workbook: the first whose header is of the wanted kind. */
final class WorkbookRows implements RowSource {
  private static final int TOP_ROWS = 20;
  private static final int SHEETS_SHOWN = 5;
  private static final int LAST_DAY = 2_958_465;
  private static final int MAX_SCALE = 30;
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hH]+])[^\\]]*]");
  private static final Pattern DATE_CODES = Pattern.compile("(?i)[dy]");
  private static final Pattern CLOCK_CODES = Pattern.compile("(?i)[hs]");

  /** What a number stands for, by its format. */
  private enum Meaning {
    NUMBER,
    DATE,
    TIME
  }

  private final Source source;
  private final Iterator<org.dhatim.fastexcel.reader.Row> rows;
  private final Map<Integer, Meaning> meanings = new HashMap<>();

  WorkbookRows(OpenFile content, TableKind wanted) throws IOException {
    source = content.source();
    content.reporting().found("format", "xlsx");
    File file = content.path().toFile();
    ReadableWorkbook workbook = content.closeLater(call(() -> open(file)));
    rows = call(() -> choose(workbook, wanted, content).openStream().iterator());
  }

  private static ReadableWorkbook open(File file) throws IOException {
    try {
      return new ReadableWorkbook(file, new ReadingOptions(true, true));
    } catch (ExcelReaderException e) {
      // Asking for the formats fails if the workbook has no styles.
      return new ReadableWorkbook(file, new ReadingOptions(false, true));
    }
  }

  private <T> T call(LibraryCall<T> step) {
    return step.orRefuse(source, "workbook");
  }

  private Sheet choose(ReadableWorkbook workbook, TableKind wanted, OpenFile content)
      throws IOException {
    Map<Sheet, Integer> ranks = new LinkedHashMap<>();
    for (Sheet sheet : workbook.getSheets().toList()) {
      try (Stream<org.dhatim.fastexcel.reader.Row> all = sheet.openStream()) {
        List<Row> top = all.map(this::row).filter(row -> row.width() > 0).limit(TOP_ROWS).toList();
        if (!top.isEmpty()) {
          ranks.put(
              sheet,
              (sheet.getVisibility() == SheetVisibility.VISIBLE ? 4 : 0)
                  + (top.stream().anyMatch(row -> wanted.fits(row.cells())) ? 2 : 0)
                  + (top.stream().anyMatch(row -> row.width() > 1) ? 1 : 0));
        }
      }
    }
    Sheet best =
        ranks.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElseGet(workbook::getFirstSheet);
    content.reporting().found("sheet", MessageText.oneLine(best.getName()));
    ranks.remove(best);
    if (!ranks.isEmpty()) {
      List<String> others = ranks.keySet().stream().map(Sheet::getName).toList();
      content
          .reporting()
          .note(
              "the sheet "
                  + MessageText.quote(best.getName())
                  + " is read, and not "
                  + MessageText.quoteSome(others, SHEETS_SHOWN));
    }
    return best;
  }

  @Override
  public @Nullable List<String> names() {
    return null;
  }

  @Override
  public @Nullable Row next() {
    return call(() -> Optional.ofNullable(read())).orElse(null);
  }

  private @Nullable Row read() {
    while (rows.hasNext()) {
      Row row = row(rows.next());
      if (row.width() > 0) {
        return row;
      }
    }
    return null;
  }

  private Row row(org.dhatim.fastexcel.reader.Row row) {
    List<String> cells = new ArrayList<>();
    for (Cell cell : row) {
      cells.add(cell == null ? "" : text(cell));
    }
    // Cells that have only a colour or a border are there too.
    return Row.of(row.getRowNum(), cells.subList(0, Row.of(0, cells).width()));
  }

  private String text(Cell cell) {
    if (!(cell.getValue() instanceof BigDecimal number)) {
      return cell.getType() == CellType.ERROR ? "" : Row.trim(cell.getText());
    }
    Integer format = cell.getDataFormatId();
    Meaning meaning =
        format == null || number.signum() < 0 || number.doubleValue() > LAST_DAY
            ? Meaning.NUMBER
            : meanings.computeIfAbsent(format, id -> meaning(id, cell.getDataFormatString()));
    if (meaning == Meaning.NUMBER) {
      BigDecimal bare = number.stripTrailingZeros();
      return Math.abs(bare.scale()) > MAX_SCALE ? bare.toString() : bare.toPlainString();
    }
    LocalDateTime time = cell.asDate();
    if (number.doubleValue() < 1) {
      return time.toLocalTime().toString();
    }
    boolean bareDate = meaning == Meaning.DATE && time.toLocalTime().toNanoOfDay() == 0;
    return bareDate ? time.toLocalDate().toString() : time.toString();
  }

  /** The built-in formats have no code in the file; those from 27 on are East Asian. */
  private static Meaning meaning(int id, @Nullable String code) {
    if (code == null) {
      return (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? Meaning.TIME : Meaning.NUMBER;
    }
    String bare = LITERALS.matcher(code).replaceAll("").replaceAll("(?i)General|Standard", "");
    if (CLOCK_CODES.matcher(bare).find()) {
      return Meaning.TIME;
    }
    return DATE_CODES.matcher(bare).find() ? Meaning.DATE : Meaning.NUMBER;
  }
}
