package io.freshspot.stream.messages;

import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.BinaryWriter;

/**
 * Which of a user's events her {@code FORGET}s erase, however late they arrive.
 *
 * @param upTo everything that happened up to this moment
 * @param datedUpTo the commands' own time, which is later than {@code upTo} if their clock was fast
 * @param sentUpTo when the commands were sent
 */
public record ErasureScope(long upTo, long datedUpTo, long sentUpTo) {
  public static final ErasureScope NONE = of(EventTime.of(Long.MIN_VALUE));

  public static ErasureScope of(EventTime command) {
    return new ErasureScope(command.latest(), command.time(), command.sentAt());
  }

  /**
   * An event from a fast clock is also erased if it is dated before the command, or was sent before
   * it.
   */
  public boolean covers(EventTime event) {
    return event.latest() <= upTo
        || (event.isAhead()
            && (event.time() <= datedUpTo
                || (event.sentAt() <= sentUpTo && event.earliest() <= upTo)));
  }

  /** Whether another command reaches no further than these, as when it is a repeat. */
  public boolean includes(ErasureScope other) {
    return other.upTo <= upTo && other.datedUpTo <= datedUpTo;
  }

  public ErasureScope with(ErasureScope other) {
    return new ErasureScope(
        Math.max(upTo, other.upTo),
        Math.max(datedUpTo, other.datedUpTo),
        Math.max(sentUpTo, other.sentUpTo));
  }

  public static void write(BinaryWriter out, ErasureScope scope) {
    out.number(scope.upTo).number(scope.datedUpTo).number(scope.sentUpTo);
  }

  /** Every kind of value that holds one had only {@code upTo} in its version 1. */
  public static ErasureScope read(BinaryReader in) {
    long upTo = in.number();
    return in.version() < 2
        ? of(EventTime.of(upTo))
        : new ErasureScope(upTo, in.number(), in.number());
  }
}
