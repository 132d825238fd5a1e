package io.freshspot.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.cli.output.TextTable.Column;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextTableTest {
  private final TextTable table =
      new TextTable(24, Column.text("ID", 8), Column.number("N", 3), Column.rest("NOTE"));

  @Test
  void knownRowsAreAlignedByScreenColumns() {
    assertThat(table.lines(List.of(List.of("東京", "1", "a"), List.of("e\u0301", "22", ""))))
        .containsExactly("ID     N  NOTE", "東京   1  a", "e\u0301     22");
  }

  @Test
  void textIsCutButANumberIsNot() {
    assertThat(table.row(List.of("user-000017", "12345", "abcdefghijk")))
        .isEqualTo("user…017  12345  abc…ijk");
    assertThat(table.row(List.of("東京都千代田区", "1", ""))).isEqualTo("東京…区     1");
  }

  @ParameterizedTest
  @ValueSource(ints = {0x1B, '\n', 0x7F, 0x9B, 0x61C, 0x202E, 0x2066, 0x2028, 0xD800})
  void aCharacterThatActsOnTheTerminalIsReplacedInEveryKindOfCell(int c) {
    String cell = Character.toString(c);
    assertThat(table.row(List.of(cell, cell, cell))).isEqualTo("?           ?  ?");
  }

  @Test
  void longValuesWrapAtSpacesOrElseAnywhere() {
    assertThat(new FieldList().add("a", "one two 東京都千代田").lines(10))
        .containsExactly("a  one two", "   東京都", "   千代田");
  }

  @Test
  void aShareIsRoundedDownButNotForARoundingError() {
    assertThat(CellText.share(0.99996)).isEqualTo("99.9%");
    assertThat(CellText.share(1 - 1e-12)).isEqualTo("100.0%");
  }
}
