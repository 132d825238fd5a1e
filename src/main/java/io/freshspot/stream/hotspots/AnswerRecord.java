package io.freshspot.stream.hotspots;

import io.freshspot.wire.avro.AskState;

/**
 * How a user's latest asks ended. Older ones drop out, so that a change of habit shows.
 *
 * @param outcomes a bit for each of them, set if it was done; the lowest is the latest
 * @param answers how many they are. Withdrawn asks are not among them
 * @param lastEndedAt when her last ask ended in any way, which is when her rest began
 */
public record AnswerRecord(int outcomes, int answers, long lastEndedAt) {
  static final int MOST_ANSWERS = 16;
  static final AnswerRecord NONE = new AnswerRecord(0, 0, Long.MIN_VALUE);

  int done() {
    return Integer.bitCount(outcomes);
  }

  AnswerRecord after(AskState end, long time) {
    if (end == AskState.WITHDRAWN) {
      return new AnswerRecord(outcomes, answers, time);
    }
    int shifted = (outcomes << 1) | (end == AskState.DONE ? 1 : 0);
    return new AnswerRecord(
        shifted & ((1 << MOST_ANSWERS) - 1), Math.min(answers + 1, MOST_ANSWERS), time);
  }
}
