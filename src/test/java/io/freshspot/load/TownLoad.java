package io.freshspot.load;

import static io.freshspot.load.LoadBenchmark.report;

import io.freshspot.bench.GeneratedCity;
import io.freshspot.client.Selections;
import io.freshspot.local.LocalCluster;
import io.freshspot.stream.ReferenceTopologies;
import io.freshspot.testing.Events;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/** Throughput against two reference topologies, and the time from a check-in to its selection. */
final class TownLoad {
  private static final int BURST = 1_000_000;
  private static final int BURSTS = 3;
  private static final int FANS = 200_000;
  private static final Duration WATCH = Duration.ofSeconds(60);
  private static final int PROBES_PER_SECOND = 20;

  private final GeneratedCity town = GeneratedCity.town();
  private final LoadTopics feed;
  private int users = town.userCount();

  private TownLoad(LoadTopics feed) {
    this.feed = feed;
  }

  static void run(LocalCluster kafka, Path dir) throws Exception {
    double passThrough = reference(ReferenceTopologies.PASS_THROUGH, kafka, dir);
    double sameShape = reference(ReferenceTopologies.SAME_SHAPE, kafka, dir);
    Path state = dir.resolve("service");
    try (LoadTopics feed = new LoadTopics(kafka, "service")) {
      TownLoad load = new TownLoad(feed);
      double rate;
      // Without the hold, rounds run during the bursts and count towards the time.
      try (MeasuredJvm unused = MeasuredJvm.serve(feed, state, "backlog.hold.seconds=0")) {
        feed.sendCity(load.town, LoadTopics.Placement.AS_IS, 100);
        feed.drain();
        feed.sendUsers(load.town, LoadTopics.Placement.AS_IS);
        feed.drain();
        rate = load.throughput("service");
      }
      report(
          "service / same shape: %.2f; service / pass-through: %.2f",
          rate / sameShape, rate / passThrough);
      try (MeasuredJvm service = MeasuredJvm.serve(feed, state)) {
        load.burst();
        load.latency("half load", rate / 2, false);
        load.addFans();
        load.latency("half load, a user with 200,000 friends moving each second", rate / 2, true);
        report("heap %d MB; %s", service.heapMegabytes(), service.incidents());
      }
    }
  }

  private double burst() {
    return feed.burst(BURST, () -> feed.move(town, LoadTopics.Placement.AS_IS));
  }

  private static double reference(String kind, LocalCluster kafka, Path dir) throws IOException {
    try (LoadTopics feed = new LoadTopics(kafka, kind);
        MeasuredJvm unused = MeasuredJvm.reference(kind, feed, dir.resolve(kind))) {
      return new TownLoad(feed).throughput(kind);
    }
  }

  /** The median of several bursts, after one to warm up. */
  private double throughput(String name) {
    double[] rates = IntStream.rangeClosed(0, BURSTS).mapToDouble(i -> burst()).toArray();
    Arrays.sort(rates, 1, rates.length);
    double median = rates[1 + BURSTS / 2];
    report("%s: %.0f check-ins/s (%.0f to %.0f)", name, median, rates[1], rates[BURSTS]);
    return median;
  }

  private void addFans() {
    Random random = new Random(2);
    for (int fan = 0; fan < FANS; fan++) {
      feed.send(Events.friends("star", "fan" + fan, Instant.now()));
      feed.send(feed.checkIn("fan" + fan, town.map().junction(town.randomJunction(random))));
    }
    feed.send(feed.checkIn("star", town.map().junction(0)));
    feed.drain();
    users += FANS + 1;
  }

  /** A probe is a new user's check-in; the selection that reflects it is the first to count her. */
  private void latency(String name, double rate, boolean starMoves) throws Exception {
    int before = users;
    long[] sent = new long[(int) WATCH.toSeconds() * PROBES_PER_SECOND];
    CompletableFuture<long[]> counted =
        CompletableFuture.supplyAsync(() -> watch(before, sent.length));
    long start = System.nanoTime();
    long moves = 0;
    for (int probe = 0; probe < sent.length; probe++) {
      // From when it was due, so that a stalled generator cannot hide a delay.
      sent[probe] = start + TimeUnit.SECONDS.toNanos(probe) / PROBES_PER_SECOND;
      LockSupport.parkNanos(sent[probe] - System.nanoTime());
      feed.send(feed.checkIn("probe" + users++, town.map().junction(probe)));
      if (starMoves && probe % PROBES_PER_SECOND == 0) {
        feed.send(feed.checkIn("star", town.map().junction(probe)));
      }
      for (; moves < rate * (probe + 1) / PROBES_PER_SECOND; moves++) {
        feed.send(feed.move(town, LoadTopics.Placement.AS_IS));
      }
    }
    long[] seen = counted.get();
    double[] seconds =
        IntStream.range(0, sent.length)
            .mapToDouble(i -> (seen[i] - sent[i]) / 1e9)
            .sorted()
            .toArray();
    report(
        "%s (%.0f/s), everySeconds 5: median %.2f s, p99 %.2f s, worst %.2f s",
        name,
        rate,
        seconds[sent.length / 2],
        seconds[sent.length * 99 / 100],
        seconds[sent.length - 1]);
  }

  private long[] watch(int before, int probes) {
    long[] seen = new long[probes];
    try (Selections selections = new Selections(feed.cluster, null)) {
      for (int next = 0; next < probes; ) {
        int wanted = before + next + 1;
        int counted =
            selections
                    .await(LoadTopics.TIMEOUT, s -> s.getUsers() >= wanted)
                    .orElseThrow()
                    .getUsers()
                - before;
        Arrays.fill(seen, next, counted, System.nanoTime());
        next = counted;
      }
    }
    return seen;
  }
}
