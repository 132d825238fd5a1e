package io.freshspot.client;

import io.freshspot.city.RoadMap;
import io.freshspot.wire.Cluster;
import io.freshspot.wire.avro.Ask;
import io.freshspot.wire.avro.AskState;
import io.freshspot.wire.avro.Region;
import io.freshspot.wire.avro.Selection;
import java.time.Duration;
import java.time.Instant;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A generated town whose users check in, as real phones would, and answer asks by habit. */
public final class Demo {
  /** The id of the town's region. */
  public static final String REGION = "demo";

  private static final Duration TICK = Duration.ofSeconds(1);
  private static final Duration POLL = Duration.ofMillis(50);

  private final RoadMap map;
  private final DemoCrowd crowd;
  private final DemoAnswers answers;

  public Demo(int users, long seed) {
    map = DemoStreets.draw(seed);
    crowd = new DemoCrowd(map, users, seed);
    answers = new DemoAnswers(crowd, seed);
  }

  /** How many roads the town has. Each has the weight 1. */
  public int roadCount() {
    return map.roadCount();
  }

  /** Sends the town's map, friendships and region. */
  public void found(Regions regions, Sender sender) {
    regions.putMap(REGION, map, false, sender);
    crowd.friendships(Instant.now()).forEach(sender::friendship);
    Region.Builder region =
        Region.newBuilder()
            .setId(REGION)
            .setK(12)
            .setHops(5)
            .setFreshSeconds(45)
            .setEverySeconds(2)
            .setHalfLifeSeconds(60)
            .setAskSeconds(8)
            .setRestSeconds(15);
    regions.put(Bounds.around(map).applyTo(region).build(), sender);
  }

  /** Keeps the users moving for as long as told, and passes on each new selection. */
  public void run(Cluster cluster, Sender sender, BooleanSupplier goOn, Consumer<Selection> sink) {
    run(cluster, sender, goOn, sink, ask -> {});
  }

  /** The same, and also passes on each new record of the region's asks. */
  public void run(
      Cluster cluster,
      Sender sender,
      BooleanSupplier goOn,
      Consumer<Selection> selectionSink,
      Consumer<Ask> askSink) {
    try (Selections selections = new Selections(cluster, REGION);
        AskReader asks = new AskReader(cluster, REGION)) {
      selections.latest().forEach(crowd::follow);
      asks.latest().stream().filter(Demo::isOpen).forEach(answers::receive);
      long nextTick = System.nanoTime();
      while (goOn.getAsBoolean()) {
        if (System.nanoTime() - nextTick >= 0) {
          tick(sender);
          nextTick = System.nanoTime() + TICK.toNanos();
        }
        for (Ask ask : asks.poll(POLL)) {
          answers.receive(ask);
          askSink.accept(ask);
        }
        for (Selection selection : selections.poll(POLL)) {
          crowd.follow(selection);
          selectionSink.accept(selection);
        }
      }
    }
  }

  private void tick(Sender sender) {
    Instant now = Instant.now();
    crowd.tick(now).forEach(sender::checkIn);
    for (Ask ask : answers.takeDeclined()) {
      // The service's clock may be ahead of ours, and a decline dated before its ask does nothing.
      sender.decline(ask.getUser(), ask.getId(), now.isBefore(ask.getTime()) ? ask.getTime() : now);
    }
  }

  private static boolean isOpen(Ask ask) {
    return ask.getState() == AskState.ASKED && ask.getDeadline().isAfter(Instant.now());
  }
}
