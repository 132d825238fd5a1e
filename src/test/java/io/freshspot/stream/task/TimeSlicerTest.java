package io.freshspot.stream.task;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimeSlicerTest {
  private long nanos;
  private long worked;

  @ParameterizedTest
  @CsvSource({"false, 0.95, 1", "true, 0.6, 0.7"})
  void endlessWorkRestsOnlyWhileAnotherTaskHasRecords(boolean records, double least, double most) {
    long step = TimeSlicer.Timed.SLICE_NANOS / 100;
    TimeSlicer slicer = new TimeSlicer.Timed(() -> nanos);
    TimeSlicer otherTask = new TimeSlicer.Timed(() -> nanos);
    for (int turn = 0; turn < 5000; turn++, nanos += step) {
      if (records) {
        otherTask.recordCame();
      }
      slicer.slice(
          pause -> {
            for (; !pause.getAsBoolean(); nanos += step) {
              worked += step;
            }
          });
    }
    assertThat(worked / (double) nanos).isBetween(least, most);
  }
}
