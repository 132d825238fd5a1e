package io.freshspot.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.web.RecentSelections.Figures;
import io.freshspot.wire.avro.Selection;
import java.time.Instant;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RecentSelectionsTest {
  private final RecentSelections selections = new RecentSelections();

  static Selection selection(String region, long sequence) {
    return new Selection(
        region, sequence, Instant.now(), 0, 0.0, 0.0, 0.0, List.of(), List.of(), List.of());
  }

  @Test
  void theHistoryKeepsOnlyTheLatestFigures() {
    LongStream.rangeClosed(1, 1000).forEach(n -> selections.add(0, 0, selection("town", n)));
    assertThat(selections.history("town"))
        .extracting(Figures::sequence)
        .hasSize(RecentSelections.HISTORY)
        .isSorted()
        .endsWith(1000L);
  }

  @Test
  void aSequenceThatStartsOverStartsTheHistoryOver() {
    LongStream.of(7, 8, 1).forEach(n -> selections.add(0, 0, selection("town", n)));
    assertThat(selections.history("town")).extracting(Figures::sequence).containsExactly(1L);
  }

  @Test
  void acrossPartitionsTheHighestSequenceStandsUntilALaterRemoval() {
    selections.add(3, 20, selection("town", 9));
    selections.add(0, 10, selection("town", 8));
    selections.remove(1, 5, "town");
    assertThat(selections.latest("town")).map(Selection::getSequence).contains(9L);
    assertThat(selections.history("town")).hasSize(1);

    selections.remove(3, 30, "town");
    assertThat(selections.latest("town")).isEmpty();
  }
}
