package io.freshspot.client;

import io.freshspot.city.RoadMap;
import io.freshspot.wire.Cluster;
import io.freshspot.wire.avro.Region;
import io.freshspot.wire.avro.Selection;
import java.time.Duration;
import java.time.Instant;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A generated town whose users check in, as real phones would, and heed the selections. */
public final class Demo {
  /** The id of the town's region. */
  public static final String REGION = "demo";

  private static final Duration TICK = Duration.ofSeconds(1);

  private final RoadMap map;
  private final DemoCrowd crowd;

  public Demo(int users, long seed) {
    map = DemoStreets.draw(seed);
    crowd = new DemoCrowd(map, users, seed);
  }

  /** Sends the town's map, friendships and region. */
  public void found(Regions regions, Sender sender) {
    regions.putMap(REGION, map, false, sender);
    crowd.friendships(Instant.now()).forEach(sender::friendship);
    Region.Builder region =
        Region.newBuilder().setId(REGION).setK(8).setHops(3).setFreshSeconds(45).setEverySeconds(2);
    regions.put(Bounds.around(map).applyTo(region).build(), sender);
  }

  /** Keeps the users moving for as long as told, and passes on each new selection. */
  public void run(Cluster cluster, Sender sender, BooleanSupplier goOn, Consumer<Selection> sink) {
    try (Selections selections = new Selections(cluster, REGION)) {
      selections.latest().forEach(crowd::follow);
      long nextTick = System.nanoTime();
      while (goOn.getAsBoolean()) {
        if (System.nanoTime() - nextTick >= 0) {
          crowd.tick(Instant.now()).forEach(sender::checkIn);
          nextTick = System.nanoTime() + TICK.toNanos();
        }
        for (Selection selection : selections.poll(TICK.dividedBy(10))) {
          crowd.follow(selection);
          sink.accept(selection);
        }
      }
    }
  }
}
