package io.freshspot.stream.messages;

import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.BinaryWriter;
import io.freshspot.stream.store.StoredFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * The events of one record of the by-user or by-region topic, in their order. A record has either
 * one event, or tag 0 and any number. On by-user each of those follows its user's id and its cause,
 * and the key is the first user's.
 *
 * @param causedAt when the oldest input record behind them was sent
 */
public record EventBatch<E>(long causedAt, List<E> events) {
  private static final int TAG = 0;

  /**
   * An event of the by-user topic. Those of one record may concern many regions, so each has its
   * own cause.
   */
  public record ForUser(String user, long causedAt, UserEvent event) {
    public void write(BinaryWriter out) {
      event.write(out.text(user).shortNumber(causedAt));
    }
  }

  /** Makes a record's value of events that have been written. */
  public static byte[] bytes(StoredFormat format, long causedAt, byte[] events, int length) {
    return BinaryWriter.value(format).tag(TAG).number(causedAt).raw(events, 0, length).bytes();
  }

  public static EventBatch<ForUser> readByUser(String key, byte[] value, long timestamp) {
    BinaryReader in = BinaryReader.value(StoredFormat.BY_USER_EVENT, value);
    int tag = in.tag();
    return tag == TAG
        ? read(
            in,
            each -> new ForUser(each.text(), each.shortNumber(), UserEvent.read(each.tag(), each)))
        : new EventBatch<>(
            timestamp, List.of(new ForUser(key, timestamp, UserEvent.read(tag, in))));
  }

  public static EventBatch<RegionEvent> readByRegion(byte[] value, long timestamp) {
    BinaryReader in = BinaryReader.value(StoredFormat.BY_REGION_EVENT, value);
    int tag = in.tag();
    return tag == TAG
        ? read(in, each -> RegionEvent.read(each.tag(), each))
        : new EventBatch<>(timestamp, List.of(RegionEvent.read(tag, in)));
  }

  private static <E> EventBatch<E> read(BinaryReader in, Function<BinaryReader, E> reader) {
    long causedAt = in.number();
    List<E> events = new ArrayList<>();
    while (in.hasMore()) {
      events.add(reader.apply(in));
    }
    return new EventBatch<>(causedAt, events);
  }
}
