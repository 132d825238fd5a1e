package io.freshspot.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.files.CheckInRow;
import io.freshspot.files.FriendshipRow;
import io.freshspot.wire.Reason;
import io.freshspot.wire.Validation;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ScreenTest {
  private final RecordingSink passed = new RecordingSink();
  private final List<Reason> refusals = new ArrayList<>();
  private final Screen screen =
      new Screen(passed, Validation.EARLIEST_TIME, (event, why) -> refusals.add(why.reason()));

  @Test
  void undatedFriendshipsKeepTheOrderOfTheFile() {
    for (boolean removed : new boolean[] {false, true, false}) {
      screen.friendship(new FriendshipRow("ann", "bob", null, removed));
    }

    assertThat(passed.times).hasSize(3).isSorted().doesNotHaveDuplicates();
  }

  @Test
  void aRefusedCheckInDoesNotCountAsTheLast() {
    Instant time = Instant.parse("2010-06-01T00:00:00Z");
    screen.checkIn(new CheckInRow("ann", time, 1, 2, null, null));
    screen.checkIn(new CheckInRow("bob", time.plusSeconds(1), 1, 2, null, "x".repeat(20_000)));

    assertThat(refusals).containsExactly(Reason.LIMIT_EXCEEDED);
    assertThat(passed.times).containsExactly(time);
    assertThat(screen.last()).isEqualTo(time);
  }
}
