package io.freshspot.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.wire.avro.Change;
import io.freshspot.wire.avro.CheckIn;
import io.freshspot.wire.avro.Friendship;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimelineTest {
  @ParameterizedTest(name = "in runs of {0} bytes")
  @ValueSource(longs = {1, 5_000, Long.MAX_VALUE})
  void playsEachEventOnceInOrderAndNotBeforeItsMoment(long runBytes) throws IOException {
    Random random = new Random(1);
    RecordingSink added = new RecordingSink();
    RecordingSink played = new RecordingSink();
    try (Timeline timeline = new Timeline(runBytes)) {
      for (int i = 0; i < 100; i++) {
        Instant time = Instant.ofEpochSecond(random.nextInt(50));
        CheckIn checkIn =
            new CheckIn("東" + i, time, random.nextDouble(), 2.0, null, "n".repeat(i), null);
        Friendship friendship = new Friendship("a", "b" + i, Change.REMOVED, time.plusSeconds(7));
        for (EventSink sink : List.of(timeline, added)) {
          sink.checkIn(checkIn);
          sink.friendship(friendship);
        }
      }

      for (int second = 0; second <= 60; second += 10) {
        Instant moment = Instant.ofEpochSecond(second);
        timeline.playUntil(moment, played);
        assertThat(played.times)
            .isEqualTo(added.times.stream().filter(t -> !t.isAfter(moment)).sorted().toList());
      }
    }
    assertThat(played.events).containsExactlyInAnyOrderElementsOf(added.events);
  }
}
