package io.freshspot.load;

import io.freshspot.client.Selections;
import io.freshspot.wire.Cluster;
import io.freshspot.wire.avro.Selection;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** Notes when each committed selection arrives, from a thread of its own. */
final class SelectionWatch implements AutoCloseable {
  /** A selection in brief, whose round began at {@code time}. */
  record SeenSelection(
      Instant at, String region, Instant time, int users, double baseline, boolean asks) {}

  private final List<SeenSelection> arrivals = new CopyOnWriteArrayList<>();
  private final CompletableFuture<Void> reading;
  private volatile boolean closed;

  SelectionWatch(Cluster cluster) {
    reading = CompletableFuture.runAsync(() -> read(cluster), task -> new Thread(task).start());
  }

  private void read(Cluster cluster) {
    try (Selections selections = new Selections(cluster, null)) {
      while (!closed) {
        for (Selection next : selections.poll(Duration.ofMillis(200))) {
          arrivals.add(
              new SeenSelection(
                  Timing.now(),
                  next.getRegion(),
                  next.getTime(),
                  next.getUsers(),
                  next.getBaseline(),
                  next.getHotspots().stream().anyMatch(hotspot -> hotspot.getAsk() != null)));
        }
      }
    }
  }

  /** The region's selections so far whose rounds began at this time or later. */
  Stream<SeenSelection> since(String region, Instant time) {
    if (reading.isDone()) {
      reading.join();
    }
    return arrivals.stream()
        .filter(next -> next.region.equals(region) && !next.time.isBefore(time));
  }

  /** How often selections came in a spell, and the longest wait for one, in seconds. */
  record RoundPace(double perMinute, double longestGap) {}

  RoundPace pace(String region, Instant from, int seconds) {
    double[] times =
        since(region, Instant.EPOCH)
            .mapToDouble(next -> Timing.seconds(from, next.at))
            .filter(time -> time >= 0 && time < seconds)
            .toArray();
    double last = 0;
    double gap = 0;
    for (double time : times) {
      gap = Math.max(gap, time - last);
      last = time;
    }
    return new RoundPace(60 * perSecond(times, seconds), Math.max(gap, seconds - last));
  }

  /**
   * Goes by the intervals, as a plain count is off by one depending on where the spell starts. A
   * wait at either end counts as far as it is longer than the mean interval.
   */
  private static double perSecond(double[] times, int seconds) {
    int intervals = times.length - 1;
    if (intervals < 1) {
      return (double) times.length / seconds;
    }
    double span = times[intervals] - times[0];
    double mean = span / intervals;
    return intervals
        / (span + Math.max(0, times[0] - mean) + Math.max(0, seconds - times[intervals] - mean));
  }

  @Override
  public void close() {
    closed = true;
    reading.join();
  }
}
