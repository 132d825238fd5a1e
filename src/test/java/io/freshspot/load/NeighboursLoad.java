package io.freshspot.load;

import static io.freshspot.load.LoadBenchmark.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.bench.GeneratedCity;
import io.freshspot.city.RoadMap;
import io.freshspot.load.SelectionWatch.SeenSelection;
import io.freshspot.testing.Events;
import io.freshspot.wire.avro.Change;
import io.freshspot.wire.avro.Circle;
import io.freshspot.wire.avro.MapKind;
import io.freshspot.wire.avro.Profile;
import io.freshspot.wire.avro.Region;
import io.freshspot.wire.avro.Road;
import io.freshspot.wire.avro.RoadsOfInterest;
import io.freshspot.wire.avro.SourceWeights;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.IntConsumer;

/** A small region's pace alone, and beside heavy regions on the same task. */
final class NeighboursLoad {
  private static final Placement SMALL = new Placement("small", "s-", 0);
  private static final Placement HEAVY = new Placement("heavy", "", 1);
  private static final int SECOND = SmallRegion.TICKS_PER_SECOND;

  private final LoadRun run;
  private final Random random = new Random(1);
  private double alone;
  private MeasuredDeployment deployment;
  private MeasuredJvm service;
  private SmallRegion small;

  private NeighboursLoad(LoadRun run) {
    this.run = run;
  }

  static void run(LoadRun run) throws Exception {
    NeighboursLoad load = new NeighboursLoad(run);
    // Each heavy region gets a new deployment, so that none pays for the one before.
    try (MeasuredDeployment unused = load.deploy("friends")) {
      load.alone = load.small.pace("alone", tick -> {});
      assertThat(load.alone).as("rounds a minute alone").isPositive();
      load.newFriendships();
    }
    try (MeasuredDeployment unused = load.deploy("map")) {
      load.largeMap();
    }
    try (MeasuredDeployment unused = load.deploy("crowd")) {
      load.crowdedCells();
    }
    load.compare("a stalled instance", StalledInstanceLoad.pace(run));
  }

  /** With one partition, all regions share a task. */
  private MeasuredDeployment deploy(String name) throws Exception {
    deployment = new MeasuredDeployment(run, run.options().current(), name, 1);
    service = deployment.serve("only");
    small = new SmallRegion(run, deployment, SMALL, deployment.feed()::send, id -> true);
    return deployment;
  }

  private void newFriendships() throws Exception {
    GeneratedCity city = new GeneratedCity(run.size(160, 20), run.size(10_000, 300), 20, false, 1);
    Region.Builder settings = load(city, MapKind.ROADS);
    LoadTopics feed = deployment.feed();
    feed.send(settings.setSocialHops(3).build());
    beside(
        "socialHops 3 and a new friendship every second",
        true,
        tick -> {
          if (tick % SECOND == 0) {
            int user = random.nextInt(city.userCount() / 2);
            int friend = city.userCount() / 2 + random.nextInt(city.userCount() / 2);
            feed.send(
                Events.friends(GeneratedCity.user(user), GeneratedCity.user(friend), Timing.now()));
          }
        });
  }

  private void largeMap() throws Exception {
    GeneratedCity city = new GeneratedCity(run.size(500, 30), run.size(10_000, 300), 20, false, 1);
    load(city, MapKind.ROADS);
    LoadTopics feed = deployment.feed();
    RoadMap map = city.map();
    beside(
        "10 changes a second of " + map.roadCount() + " roads",
        false,
        tick -> {
          Road road = HEAVY.road(map, random.nextInt(map.roadCount()), Timing.now());
          road.setChange(tick % 2 == 0 ? Change.REMOVED : Change.ADDED);
          road.setWeight(2);
          feed.send(road);
        });
    deployment.drain();
    deployment.refresh(HEAVY.region(), any -> true);
    for (int user = 0; user < 16; user++) {
      List<Circle> circles =
          random
              .ints(100, 0, map.junctionCount())
              .mapToObj(j -> HEAVY.shift(map.junction(j)))
              .map(centre -> new Circle(centre.lat(), centre.lon(), 50_000.0))
              .toList();
      feed.send(
          new Profile(
              GeneratedCity.user(user),
              true,
              new RoadsOfInterest(List.of(), circles),
              Timing.now()));
    }
    beside("16 profiles with 100 circles of 50 km", false, tick -> {});
  }

  private void crowdedCells() throws Exception {
    GeneratedCity city = new GeneratedCity(6, run.size(60_000, 300), 20, false, 1);
    Region.Builder settings = load(city, MapKind.CELLS);
    LoadTopics feed = deployment.feed();
    feed.send(settings.setSocialHops(3).setSourceWeights(new SourceWeights(0.5, 1.0, 1.0)).build());
    beside(
        city.userCount() + " users in a few cells",
        false,
        tick -> feed.send(feed.move(city, HEAVY)));
  }

  /**
   * Loads the heavy region with light settings, so that the heavy work starts with the measuring.
   */
  private Region.Builder load(GeneratedCity city, MapKind kind) throws Exception {
    Region.Builder settings = HEAVY.settings(city, 100).setEverySeconds(1).setMap(kind);
    LoadTopics feed = deployment.feed();
    feed.send(settings.build());
    if (kind == MapKind.ROADS) {
      feed.sendRoads(city, HEAVY);
    }
    feed.sendFriendships(city, HEAVY);
    deployment.drain();
    feed.sendUsers(city, HEAVY);
    deployment.drain();
    deployment.refresh(HEAVY.region(), selection -> selection.users() == city.userCount());
    return settings;
  }

  private void beside(String name, boolean mustAnswer, IntConsumer work) throws Exception {
    // Two seconds in, the heavy settings have arrived and only a heavy round can answer.
    int askAfter = 2;
    Instant asked = Timing.now().plusSeconds(askAfter);
    double pace =
        small.pace(
            "beside " + name,
            tick -> {
              work.accept(tick);
              if (tick == askAfter * SECOND) {
                deployment.feed().send(Events.refresh(HEAVY.region(), null));
              }
            });
    List<SeenSelection> answers = deployment.watch().since(HEAVY.region(), asked).toList();
    report(
        "the heavy region: %d selections after its REFRESH%s; %s",
        answers.size(),
        answers.isEmpty()
            ? ""
            : ", the first in " + Duration.between(asked, answers.get(0).at()).toMillis() + " ms",
        service.log().incidents());
    compare(name, pace);
    if (mustAnswer) {
      run.targets().atLeast("selections after a REFRESH with " + name, answers.size(), 1);
    }
  }

  private void compare(String name, double pace) {
    run.targets().atLeast("pace / pace alone, beside " + name, pace / alone, 0.9);
  }
}
