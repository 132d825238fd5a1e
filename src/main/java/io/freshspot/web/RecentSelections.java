package io.freshspot.web;

import io.freshspot.internal.LatestSelection;
import io.freshspot.wire.avro.Selection;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Each region's latest selection, and the figures of the ones before it. Thread-safe. */
final class RecentSelections {
  static final int HISTORY = 300;

  /** A selection without its hotspots, so that the history names nobody. */
  record Figures(
      long sequence, String time, int users, double baseline, double welfare, double upperBound) {}

  private final Map<String, LatestSelection<Selection>> latest = new HashMap<>();
  private final Map<String, Deque<Figures>> histories = new HashMap<>();

  synchronized void add(int partition, long timestamp, Selection selection) {
    if (!standing(selection.getRegion())
        .add(partition, timestamp, selection.getSequence(), selection)) {
      return;
    }
    Deque<Figures> history =
        histories.computeIfAbsent(selection.getRegion(), region -> new ArrayDeque<>());
    if (!history.isEmpty() && history.getLast().sequence() >= selection.getSequence()) {
      // Release 0.1.0 counted from 1 after a reset. The earlier figures belong to another run.
      history.clear();
    }
    if (history.size() == HISTORY) {
      history.removeFirst();
    }
    history.addLast(
        new Figures(
            selection.getSequence(),
            selection.getTime().toString(),
            selection.getUsers(),
            selection.getBaseline(),
            selection.getWelfare(),
            selection.getUpperBound()));
  }

  synchronized void remove(int partition, long timestamp, String region) {
    standing(region).remove(partition, timestamp);
    if (latest(region).isEmpty()) {
      histories.remove(region);
    }
  }

  private LatestSelection<Selection> standing(String region) {
    return latest.computeIfAbsent(region, unused -> new LatestSelection<>());
  }

  synchronized void clear() {
    latest.clear();
    histories.clear();
  }

  synchronized Optional<Selection> latest(String region) {
    return Optional.ofNullable(latest.get(region)).flatMap(LatestSelection::get);
  }

  /** Oldest first. */
  synchronized List<Figures> history(String region) {
    Deque<Figures> history = histories.get(region);
    return history == null ? List.of() : List.copyOf(history);
  }
}
