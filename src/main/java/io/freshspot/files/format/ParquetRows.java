package io.freshspot.files.format;

import io.freshspot.files.Source;
import io.freshspot.files.source.OpenFile;
import io.freshspot.files.table.Row;
import io.freshspot.files.table.RowSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReadStore;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a Parquet file, one row group at a time. As in JSON, a nested column is named like
 * {@code user.id} and a list is written {@code [a,b]}. A row's number stands for its line.
 */
final class ParquetRows implements RowSource {
  private static final Set<String> LIST_LEVELS =
      Set.of("list", "element", "item", "bag", "array", "array_element");

  private final Source source;
  private final ParquetFileReader file;
  private final MessageType schema;
  private final List<String> names;
  private List<Column> columns = List.of();
  private long leftInGroup;
  private long number;

  ParquetRows(OpenFile content) throws IOException {
    source = content.source();
    content.reporting().found("format", "Parquet");
    LocalInputFile input = new LocalInputFile(content.path());
    ParquetReadOptions options =
        ParquetReadOptions.builder(new PlainParquetConfiguration())
            .withCodecFactory(new ParquetCodecs(source))
            .usePageChecksumVerification()
            .build();
    file = content.closeLater(call(() -> ParquetFileReader.open(input, options)));
    schema = file.getFileMetaData().getSchema();
    names = call(() -> schema.getColumns().stream().map(ParquetRows::name).toList());
  }

  private static String name(ColumnDescriptor column) {
    List<String> path = new ArrayList<>(Arrays.asList(column.getPath()));
    if (column.getMaxRepetitionLevel() > 0) {
      path.subList(1, path.size()).removeIf(LIST_LEVELS::contains);
    }
    return String.join(".", path);
  }

  private <T> T call(LibraryCall<T> step) {
    return step.orRefuse(source, "Parquet file");
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public @Nullable Row next() {
    return call(() -> Optional.ofNullable(read())).orElse(null);
  }

  private @Nullable Row read() throws IOException {
    while (leftInGroup == 0) {
      if (!nextGroup()) {
        return null;
      }
    }
    leftInGroup--;
    List<String> cells = new ArrayList<>(columns.size());
    for (Column column : columns) {
      cells.add(column.next());
    }
    return Row.of(++number, cells);
  }

  private boolean nextGroup() throws IOException {
    columns = List.of();
    PageReadStore pages = file.readNextRowGroup();
    if (pages == null) {
      return false;
    }
    ColumnReadStore store =
        new ColumnReadStoreImpl(
            pages,
            new DummyRecordConverter(schema).getRootConverter(),
            schema,
            file.getFileMetaData().getCreatedBy());
    columns =
        schema.getColumns().stream()
            .map(
                c ->
                    new Column(
                        store.getColumnReader(c), pages.getPageReader(c).getTotalValueCount()))
            .toList();
    leftInGroup = pages.getRowCount();
    return true;
  }

  private static final class Column {
    private final ColumnReader reader;
    private final Function<ColumnReader, String> text;
    private long left;

    Column(ColumnReader reader, long values) {
      this.reader = reader;
      left = values;
      text = ParquetValues.of(reader.getDescriptor().getPrimitiveType());
    }

    String next() throws IOException {
      if (reader.getDescriptor().getMaxRepetitionLevel() == 0) {
        return value();
      }
      StringJoiner items = new StringJoiner(",", "[", "]");
      do {
        items.add(value());
      } while (left > 0 && reader.getCurrentRepetitionLevel() > 0);
      return items.toString();
    }

    private String value() throws IOException {
      if (left-- <= 0) {
        throw new IOException("a column has too few values");
      }
      boolean present =
          reader.getCurrentDefinitionLevel() == reader.getDescriptor().getMaxDefinitionLevel();
      String value = present ? text.apply(reader) : "";
      reader.consume();
      return value;
    }
  }
}
