package io.freshspot.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.TextNode;
import io.freshspot.cli.output.TextTable.Column;
import io.freshspot.wire.PlainJson;
import io.freshspot.wire.avro.DeadLetter;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Prints dead letters. In a table, the message and the value go below each letter's row. */
public final class DeadLetterPrinter {
  private static final String INDENT = "  ";

  private DeadLetterPrinter() {}

  public static Consumer<DeadLetter> to(ResultOutput output) {
    TextTable table =
        new TextTable(
            output.width(),
            Column.text("TIME (UTC)", CellText.TIME_WIDTH),
            Column.text("REASON", "INCOMPATIBLE_SCHEMA".length()),
            Column.rest("TOPIC:PARTITION@OFFSET"));
    return new RecordPrinter<>(
        output,
        DeadLetterPrinter::json,
        letter -> lines(letter, table, output.width() - INDENT.length()),
        List.of(table.header()),
        List.of());
  }

  private static List<String> lines(DeadLetter letter, TextTable table, int room) {
    String origin = letter.getTopic() + ":" + letter.getPartition() + "@" + letter.getOffset();
    List<String> lines = new ArrayList<>();
    lines.add(table.row(List.of(CellText.time(letter.getTime()), letter.getReason(), origin)));
    TerminalText.wrap(letter.getMessage(), room).forEach(line -> lines.add(INDENT + line));
    ByteBuffer value = letter.getValue();
    if (value != null && value.hasRemaining()) {
      String shown = asText(value).orElse(value.remaining() + " bytes that are not text");
      lines.add(INDENT + TerminalText.cut("value: " + shown, room));
    }
    return lines;
  }

  private static String json(DeadLetter letter) {
    String json = PlainJson.of(letter);
    return Optional.ofNullable(letter.getValue())
        .flatMap(DeadLetterPrinter::asText)
        .map(text -> json.substring(0, json.length() - 1) + ",\"text\":" + new TextNode(text) + "}")
        .orElse(json);
  }

  private static Optional<String> asText(ByteBuffer value) {
    try {
      return Optional.of(UTF_8.newDecoder().decode(value.duplicate()).toString())
          .filter(text -> text.indexOf('\0') < 0);
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
  }
}
