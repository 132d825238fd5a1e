package io.freshspot.stream.hotspots;

import io.freshspot.city.RoadName;
import io.freshspot.wire.avro.AskState;
import org.jspecify.annotations.Nullable;

/**
 * Where a {@link HotspotTracker} keeps and announces what happens. It is told before each call
 * returns.
 */
public interface HotspotJournal {
  void askBegan(OpenAsk ask);

  void askAdvanced(OpenAsk ask);

  void askEnded(OpenAsk ask, AskState end, long time);

  /** The record that was last put, which the tracker may not have loaded yet. */
  @Nullable AnswerRecord answers(String user);

  /** Null erases the record. */
  void putAnswers(String user, @Nullable AnswerRecord answers);

  void roadTold(RoadName road, long time);
}
