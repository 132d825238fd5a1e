package io.freshspot.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.wire.avro.Change;
import io.freshspot.wire.avro.CheckIn;
import io.freshspot.wire.avro.Friendship;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class PaceTest {
  private static final Instant THEN = Instant.parse("2010-06-01T00:00:00Z");
  private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

  private final RecordingSink sent = new RecordingSink();
  private Instant now = START;

  private Pace pace(double speed) {
    return new Pace(sent, THEN, speed, () -> now, wait -> now = now.plus(wait));
  }

  private static CheckIn checkIn(String user, int second) {
    return new CheckIn(user, THEN.plusSeconds(second), 1.0, 2.0, null, null, null);
  }

  @Test
  void eventsWaitForTheirMomentAndEarlierOnesGoAtOnce() {
    Pace pace = pace(60);
    pace.friendship(new Friendship("a", "b", Change.ADDED, THEN.minusSeconds(9_999)));
    pace.checkIn(checkIn("a", 0));
    pace.checkIn(checkIn("b", 120));

    assertThat(sent.times).containsExactly(START, START, START.plusSeconds(2));
    assertThat(now).isEqualTo(START.plusSeconds(2));
  }

  @Test
  void noSpeedLosesTheOrderOfOneSubjectsEvents() {
    Pace pace = pace(1e12);
    pace.checkIn(checkIn("a", 0));
    pace.checkIn(checkIn("b", 1));
    pace.checkIn(checkIn("a", 2));
    pace.friendship(new Friendship("a", "b", Change.REMOVED, THEN.plusSeconds(3)));
    pace.friendship(new Friendship("b", "a", Change.ADDED, THEN.plusSeconds(4)));

    assertThat(sent.times)
        .map(time -> time.toEpochMilli() - START.toEpochMilli())
        .containsExactly(0L, 0L, 1L, 1L, 2L);
  }
}
