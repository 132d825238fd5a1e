package io.freshspot.load;

import static io.freshspot.load.LoadBenchmark.report;
import static org.awaitility.Awaitility.await;

import io.freshspot.bench.GeneratedCity;
import io.freshspot.local.LocalCluster;
import io.freshspot.testing.Events;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The same 200 regions and the same load, on one instance and then on two. */
final class RegionsLoad {
  private static final int REGIONS = 200;
  private static final int MOVES_PER_SECOND = 20_000;
  private static final int SECONDS = 30;

  private final GeneratedCity city = new GeneratedCity(30, 600, 10, false, 1);
  private final List<LoadTopics.Placement> regions =
      IntStream.range(0, REGIONS)
          .mapToObj(i -> new LoadTopics.Placement("r" + i, "r" + i + "-", 0.5 * i))
          .toList();

  private RegionsLoad() {}

  static void run(LocalCluster kafka, Path dir) throws Exception {
    for (int instances = 1; instances <= 2; instances++) {
      Map<Path, MeasuredJvm> services = new LinkedHashMap<>();
      try (LoadTopics feed = new LoadTopics(kafka, "on-" + instances)) {
        for (int i = 1; i <= instances; i++) {
          Path state = dir.resolve("instance-" + i + "-of-" + instances);
          services.put(state, MeasuredJvm.serve(feed, state));
        }
        new RegionsLoad().measure(feed, services);
      } finally {
        for (MeasuredJvm service : services.values()) {
          service.close();
        }
      }
    }
  }

  private void measure(LoadTopics feed, Map<Path, MeasuredJvm> services) throws Exception {
    regions.forEach(
        where -> feed.send(Events.region(where.region(), 45, 7 + where.east()).build()));
    for (MeasuredJvm service : services.values()) {
      await()
          .atMost(LoadTopics.TIMEOUT)
          .ignoreExceptions()
          .until(() -> service.metric("freshspot_users").length > 0);
    }
    regions.forEach(where -> feed.sendCity(city, where, 10));
    regions.forEach(where -> feed.sendUsers(city, where));
    feed.drain();
    move(feed);

    Map<Path, double[]> before = new HashMap<>();
    for (Map.Entry<Path, MeasuredJvm> service : services.entrySet()) {
      before.put(service.getKey(), work(service.getValue()));
    }
    move(feed);
    for (Map.Entry<Path, MeasuredJvm> entry : services.entrySet()) {
      MeasuredJvm service = entry.getValue();
      double[] start = before.get(entry.getKey());
      double[] end = work(service);
      double[] users = service.metric("freshspot_users");
      report(
          "%s: %d regions, %.0f users, state %d MB, heap %d MB; in %d s: %.0f rounds that took %.1f s, %.1f s of CPU",
          entry.getKey().getFileName(),
          users.length,
          Arrays.stream(users).sum(),
          megabytes(entry.getKey()),
          service.heapMegabytes(),
          SECONDS,
          end[0] - start[0],
          end[1] - start[1],
          end[2] - start[2]);
    }
  }

  private static double[] work(MeasuredJvm service) throws IOException {
    return new double[] {
      service.metric("freshspot_selection_seconds_count")[0],
      service.metric("freshspot_selection_seconds_sum")[0],
      service.cpuSeconds()
    };
  }

  private void move(LoadTopics feed) {
    long start = System.nanoTime();
    for (int second = 1; second <= SECONDS; second++) {
      for (int i = 0; i < MOVES_PER_SECOND; i++) {
        feed.send(feed.move(city, regions.get(i % REGIONS)));
      }
      LockSupport.parkNanos(start + TimeUnit.SECONDS.toNanos(second) - System.nanoTime());
    }
  }

  static long megabytes(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.mapToLong(file -> file.toFile().length()).sum() >> 20;
    }
  }
}
