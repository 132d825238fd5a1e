package io.freshspot.cli.output;

import io.freshspot.wire.PlainJson;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;

/** Prints records as they come: a line of JSON each, or their part of a table. */
public final class RecordPrinter<T extends SpecificRecord> implements Consumer<T> {
  private final ResultOutput output;
  private final Function<T, String> json;
  private final Function<T, List<String>> layout;
  private final List<String> between;
  private List<String> beforeNext;

  /** Rows under one header, which waits for the first so that no message comes in between. */
  public static <T extends SpecificRecord> RecordPrinter<T> rows(
      ResultOutput output, String header, Function<T, String> row) {
    return new RecordPrinter<>(
        output, PlainJson::of, record -> List.of(row.apply(record)), List.of(header), List.of());
  }

  /** Several lines for each record, with a blank line between records. */
  public static <T extends SpecificRecord> RecordPrinter<T> blocks(
      ResultOutput output, Function<T, List<String>> block) {
    return new RecordPrinter<>(output, PlainJson::of, block, List.of(), List.of(""));
  }

  RecordPrinter(
      ResultOutput output,
      Function<T, String> json,
      Function<T, List<String>> layout,
      List<String> header,
      List<String> between) {
    this.output = output;
    this.json = json;
    this.layout = layout;
    this.between = between;
    this.beforeNext = header;
  }

  @Override
  public void accept(T record) {
    if (output.wantsTable()) {
      output.print(beforeNext);
      output.print(layout.apply(record));
      beforeNext = between;
    } else {
      output.printJson(json.apply(record));
    }
  }
}
