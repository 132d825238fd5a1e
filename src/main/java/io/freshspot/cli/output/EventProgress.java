package io.freshspot.cli.output;

import io.freshspot.client.EventSink;
import io.freshspot.wire.avro.CheckIn;
import io.freshspot.wire.avro.Friendship;
import java.time.Duration;

/**
 * Says now and then how far playing has got. It prints whole lines and no bar, because selections
 * are printed in between.
 */
public final class EventProgress implements EventSink {
  private static final long EVERY_NANOS = Duration.ofSeconds(5).toNanos();

  private final EventSink next;
  private final long total;
  private final Console console;
  private long played;
  private long saidAt;

  public EventProgress(EventSink next, long total, Console console) {
    this.next = next;
    this.total = total;
    this.console = console;
  }

  @Override
  public void checkIn(CheckIn checkIn) {
    next.checkIn(checkIn);
    count();
  }

  @Override
  public void friendship(Friendship friendship) {
    next.friendship(friendship);
    count();
  }

  private void count() {
    if (played++ == 0) {
      saidAt = System.nanoTime();
    } else if (System.nanoTime() - saidAt > EVERY_NANOS) {
      saidAt = System.nanoTime();
      console.say("Sent %s of %s events (%s%%).".formatted(played, total, 100 * played / total));
    }
  }
}
