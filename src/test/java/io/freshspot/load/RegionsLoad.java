package io.freshspot.load;

import static io.freshspot.load.LoadBenchmark.report;

import io.freshspot.bench.GeneratedCity;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The same 200 regions and the same load, on one instance and then on two. */
final class RegionsLoad {
  private final GeneratedCity city = new GeneratedCity(30, 600, 10, false, 1);
  private final List<Placement> regions;
  private final int movesPerSecond;
  private final int seconds;

  private RegionsLoad(LoadRun run) {
    regions =
        IntStream.range(0, run.size(200, 8))
            .mapToObj(i -> new Placement("r" + i, "r" + i + "-", 0.5 * i))
            .toList();
    movesPerSecond = 100 * regions.size();
    seconds = run.size(30, 3);
  }

  static void run(LoadRun run) throws Exception {
    for (int instances = 1; instances <= 2; instances++) {
      try (MeasuredDeployment deployment =
          new MeasuredDeployment(run, run.options().current(), "on-" + instances)) {
        List<MeasuredJvm> services = new ArrayList<>();
        for (int i = 1; i <= instances; i++) {
          services.add(deployment.serve("instance-" + i + "-of-" + instances));
        }
        new RegionsLoad(run).measure(deployment, services);
      }
    }
  }

  private void measure(MeasuredDeployment deployment, List<MeasuredJvm> services) throws Exception {
    LoadTopics feed = deployment.feed();
    regions.forEach(where -> feed.send(where.settings(city, 10).build()));
    for (MeasuredJvm service : services) {
      deployment.await(Duration.ofMillis(250), () -> service.metric("freshspot_users").length > 0);
    }
    regions.forEach(where -> feed.sendRoads(city, where));
    regions.forEach(where -> feed.sendFriendships(city, where));
    regions.forEach(where -> feed.sendUsers(city, where));
    deployment.drain();
    move(feed);

    Map<MeasuredJvm, double[]> before = new HashMap<>();
    for (MeasuredJvm service : services) {
      before.put(service, work(service));
    }
    move(feed);
    for (MeasuredJvm service : services) {
      double[] start = before.get(service);
      double[] end = work(service);
      double[] users = service.metric("freshspot_users");
      report(
          "%s: %d regions, %.0f users, state %d MB, heap %d MB; in %d s: %.0f rounds that took %.1f s, %.1f s of CPU",
          service.state.getFileName(),
          users.length,
          Arrays.stream(users).sum(),
          service.stateMegabytes(),
          service.heapMegabytes(),
          seconds,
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
    Timing.tick(
        Timing.now(),
        seconds,
        1,
        second -> {
          for (int i = 0; i < movesPerSecond; i++) {
            feed.send(feed.move(city, regions.get(i % regions.size())));
          }
        });
  }
}
