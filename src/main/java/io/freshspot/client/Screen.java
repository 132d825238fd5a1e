package io.freshspot.client;

import io.freshspot.files.CheckInRow;
import io.freshspot.files.FriendshipRow;
import io.freshspot.wire.UnusableRecordException;
import io.freshspot.wire.Validation;
import io.freshspot.wire.avro.Change;
import io.freshspot.wire.avro.CheckIn;
import io.freshspot.wire.avro.Friendship;
import java.time.Instant;
import java.util.LongSummaryStatistics;
import java.util.function.BiConsumer;
import org.apache.avro.specific.SpecificRecord;

/**
 * Turns a file's rows into events, and holds back those that the service would refuse, so that the
 * user hears of them while she has the file at hand.
 */
public final class Screen {
  private final EventSink next;
  private final BiConsumer<SpecificRecord, UnusableRecordException> refused;
  private final LongSummaryStatistics checkInTimes = new LongSummaryStatistics();
  private long friendships;
  private Instant undated;
  private Change lastUndatedChange = Change.ADDED;

  /**
   * @param undated the time of the first friendship whose row has none
   */
  public Screen(
      EventSink next,
      Instant undated,
      BiConsumer<SpecificRecord, UnusableRecordException> refused) {
    this.next = next;
    this.undated = undated;
    this.refused = refused;
  }

  public void checkIn(CheckInRow row) {
    CheckIn checkIn =
        new CheckIn(
            row.user(),
            row.time(),
            row.lat(),
            row.lon(),
            row.place(),
            row.note(),
            row.accuracyMeters());
    if (passes(checkIn)) {
      checkInTimes.accept(row.time().toEpochMilli());
      next.checkIn(checkIn);
    }
  }

  public void friendship(FriendshipRow row) {
    Change change = row.removed() ? Change.REMOVED : Change.ADDED;
    Instant time = row.time() != null ? row.time() : nextUndated(change);
    Friendship friendship = new Friendship(row.user(), row.friend(), change, time);
    if (passes(friendship)) {
      friendships++;
      next.friendship(friendship);
    }
  }

  /** Time moves on at each switch between adding and removing, so the file's order holds. */
  private Instant nextUndated(Change change) {
    if (change != lastUndatedChange && undated.isBefore(Instant.now())) {
      undated = undated.plusMillis(1);
    }
    lastUndatedChange = change;
    return undated;
  }

  private boolean passes(SpecificRecord event) {
    try {
      Validation.check(event, System.currentTimeMillis());
      return true;
    } catch (UnusableRecordException e) {
      refused.accept(event, e);
      return false;
    }
  }

  /** How many check-ins have passed. */
  public long checkIns() {
    return checkInTimes.getCount();
  }

  public long friendships() {
    return friendships;
  }

  /** The time of the earliest check-in, once one has passed. */
  public Instant first() {
    return Instant.ofEpochMilli(checkInTimes.getMin());
  }

  public Instant last() {
    return Instant.ofEpochMilli(checkInTimes.getMax());
  }
}
