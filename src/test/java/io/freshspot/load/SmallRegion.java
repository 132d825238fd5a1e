package io.freshspot.load;

import static io.freshspot.load.LoadBenchmark.report;

import io.freshspot.bench.GeneratedCity;
import io.freshspot.load.SelectionWatch.RoundPace;
import io.freshspot.wire.avro.CheckIn;
import java.io.IOException;
import java.time.Instant;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A region with a round every second and news for each, whose pace shows if it is held up. */
final class SmallRegion {
  static final int TICKS_PER_SECOND = 10;
  static final GeneratedCity CITY = new GeneratedCity(30, 600, 10, false, 1);

  private final MeasuredDeployment deployment;
  private final Placement where;
  private final int seconds;
  private final Consumer<CheckIn> sender;
  private final Iterator<String> newUsers;

  SmallRegion(
      LoadRun run,
      MeasuredDeployment deployment,
      Placement where,
      Consumer<CheckIn> sender,
      Predicate<String> usableId)
      throws Exception {
    this.deployment = deployment;
    this.where = where;
    this.sender = sender;
    // Even the short spell outlasts the five seconds after which a backlog holds rounds.
    seconds = run.size(30, 10);
    newUsers =
        Stream.iterate(0, i -> i + 1).map(i -> where.user("new" + i)).filter(usableId).iterator();
    deployment.feed().sendCity(CITY, where, where.settings(CITY, 10).setEverySeconds(1));
    deployment.feed().sendUsers(CITY, where);
    deployment.drain();
    deployment.refresh(where.region(), selection -> selection.users() == CITY.userCount());
  }

  /** Sends a new user's check-in, which changes the next selection. */
  void addUser() {
    sender.accept(deployment.feed().checkIn(newUsers.next(), where.shift(CITY.map().junction(0))));
  }

  /** Its selections a minute while something else is done at every tick. */
  double pace(String name, IntConsumer meanwhile) throws IOException {
    Instant start = Timing.now();
    Timing.tick(
        start,
        seconds,
        TICKS_PER_SECOND,
        tick -> {
          addUser();
          meanwhile.accept(tick);
        });
    deployment.checkAlive();
    RoundPace pace = deployment.watch().pace(where.region(), start, seconds);
    report(
        "the small region %s: %.0f rounds a minute, longest gap %.1f s",
        name, pace.perMinute(), pace.longestGap());
    return pace.perMinute();
  }
}
