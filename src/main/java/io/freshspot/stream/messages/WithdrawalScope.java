package io.freshspot.stream.messages;

import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.BinaryWriter;

/**
 * Which of a user's events are undone by her {@code FORGET}s, or by her opt-outs, however late they
 * arrive.
 *
 * @param upTo everything that happened up to this moment
 * @param datedUpTo the withdrawals' own time, which is later than {@code upTo} if their clock was
 *     fast
 * @param sentUpTo when the withdrawals were sent
 */
public record WithdrawalScope(long upTo, long datedUpTo, long sentUpTo) {
  public static final WithdrawalScope NONE = of(EventTime.of(Long.MIN_VALUE));

  public static WithdrawalScope of(EventTime command) {
    return new WithdrawalScope(command.latest(), command.time(), command.sentAt());
  }

  /**
   * An event that may come from a fast clock is also covered if it is dated before the withdrawal,
   * or was sent before it.
   */
  public boolean covers(EventTime event) {
    return event.latest() <= upTo
        || event.time() == datedUpTo
        || (event.time() < datedUpTo && !event.isPrompt())
        || (event.isAhead() && event.sentAt() <= sentUpTo && event.earliest() <= upTo);
  }

  /** Whether another command reaches no further than these, as when it is a repeat. */
  public boolean includes(WithdrawalScope other) {
    return other.upTo <= upTo && other.datedUpTo <= datedUpTo;
  }

  public WithdrawalScope with(WithdrawalScope other) {
    return new WithdrawalScope(
        Math.max(upTo, other.upTo),
        Math.max(datedUpTo, other.datedUpTo),
        Math.max(sentUpTo, other.sentUpTo));
  }

  public static void write(BinaryWriter out, WithdrawalScope scope) {
    out.number(scope.upTo).number(scope.datedUpTo).number(scope.sentUpTo);
  }

  /** Every kind of value that holds one had only {@code upTo} in its version 1. */
  public static WithdrawalScope read(BinaryReader in) {
    long upTo = in.number();
    return in.version() < 2
        ? of(EventTime.of(upTo))
        : new WithdrawalScope(upTo, in.number(), in.number());
  }
}
