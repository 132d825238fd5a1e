package io.freshspot.load;

import static io.freshspot.load.LoadBenchmark.report;

import io.freshspot.bench.GeneratedCity;
import io.freshspot.client.AskReader;
import io.freshspot.load.SelectionWatch.RoundPace;
import io.freshspot.load.SelectionWatch.SeenSelection;
import io.freshspot.wire.avro.Ask;
import io.freshspot.wire.avro.AskState;
import io.freshspot.wire.avro.AskWaypoint;
import io.freshspot.wire.avro.CheckIn;
import io.freshspot.wire.avro.Decline;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;

/** The pace of the loaded metro with memory, asks, walks and nearby roads, while people move. */
final class AsksLoad {
  private static final Placement WHERE = Placement.AS_IS;
  private static final int TICKS_PER_SECOND = 5;
  private static final int SECONDS_BETWEEN_CHECK_INS = 600;

  /** Rounds are due every 5 s, and a timer and a commit may each be a little late. */
  private static final double LONGEST_GAP = 6;

  private final LoadTopics feed;
  private final AskReader asks;
  private final GeneratedCity metro;
  private final Map<AskState, Integer> states = new EnumMap<>(AskState.class);

  private AsksLoad(LoadTopics feed, AskReader asks, GeneratedCity metro) {
    this.feed = feed;
    this.asks = asks;
    this.metro = metro;
  }

  static void run(
      LoadRun run, MeasuredDeployment deployment, MeasuredJvm service, GeneratedCity metro)
      throws Exception {
    try (AskReader asks = new AskReader(deployment.cluster, WHERE.region())) {
      AsksLoad load = new AsksLoad(deployment.feed(), asks, metro);
      Instant changed = Timing.now();
      load.feed.send(
          WHERE
              .settings(metro, MetroLoad.K)
              .setHalfLifeSeconds(600)
              .setAskSeconds(600)
              .setWalkMeters(500)
              .setNearbyMeters(1000)
              .build());
      SeenSelection first = deployment.awaitSelection(WHERE.region(), changed, SeenSelection::asks);
      report(
          "current: the first asks %.1f s after the settings", Timing.seconds(changed, first.at()));
      Timing.tick(Timing.now(), run.size(10, 1), TICKS_PER_SECOND, tick -> load.step());

      int seconds = run.size(60, 11);
      Instant start = Timing.now();
      Timing.tick(start, seconds, TICKS_PER_SECOND, tick -> load.step());
      deployment.checkAlive();
      RoundPace pace = deployment.watch().pace(WHERE.region(), start, seconds);
      long heap = service.heapMegabytes();
      report(
          "current: with memory, asks, walks and nearby roads: %.1f rounds a minute, longest gap %.1f s; heap %d MB of 2048; asks %s; %s",
          pace.perMinute(), pace.longestGap(), heap, load.states, service.log().incidents());
      run.targets()
          .atMost(
              "longest seconds between 5 s rounds with memory and asks, in 2 GB",
              pace.longestGap(),
              LONGEST_GAP);
    }
  }

  private void step() {
    for (int i = 0; i <= metro.userCount() / SECONDS_BETWEEN_CHECK_INS / TICKS_PER_SECOND; i++) {
      CheckIn move = feed.move(metro, WHERE);
      move.setTime(Timing.now());
      feed.send(move);
    }
    for (Ask ask : asks.poll(Duration.ofMillis(10))) {
      int seen = states.merge(ask.getState(), 1, Integer::sum);
      if (ask.getState() == AskState.ASKED) {
        switch (seen % 4) {
          case 0 -> feed.send(new Decline(ask.getUser(), ask.getId(), Timing.now()));
          case 1, 2 -> walk(ask);
          default -> {}
        }
      }
    }
  }

  private void walk(Ask ask) {
    Instant time = Timing.now();
    for (AskWaypoint point : ask.getPath()) {
      time = time.plusMillis(1);
      // One partition keeps her steps in order.
      feed.send(
          new CheckIn(ask.getUser(), time, point.getLat(), point.getLon(), null, null, null), 0);
    }
  }
}
