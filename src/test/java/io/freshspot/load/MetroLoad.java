package io.freshspot.load;

import static io.freshspot.load.LoadBenchmark.report;
import static io.freshspot.load.LoadBenchmark.secondsSince;
import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.bench.GeneratedCity;
import io.freshspot.city.RoadValues;
import io.freshspot.city.Sharing;
import io.freshspot.client.Selections;
import io.freshspot.local.LocalCluster;
import io.freshspot.testing.Events;
import io.freshspot.wire.avro.Selection;
import java.nio.file.Path;
import java.time.Instant;
import org.apache.kafka.common.utils.Utils;

/** The metro in a 2 GB heap: loading it, and coming back from a crash and from a lost disk. */
final class MetroLoad {
  private final LoadTopics feed;
  private final GeneratedCity metro = GeneratedCity.metro();
  private final RoadValues expected = metro.toCity(Sharing.DEFAULT).values();

  private MetroLoad(LoadTopics feed) {
    this.feed = feed;
  }

  static void run(LocalCluster kafka, Path dir) throws Exception {
    try (LoadTopics feed = new LoadTopics(kafka, "metro")) {
      new MetroLoad(feed).run(dir.resolve("service"));
    }
  }

  private void run(Path state) throws Exception {
    try (MeasuredJvm service = MeasuredJvm.serve(feed, state)) {
      long start = System.nanoTime();
      feed.sendCity(metro, LoadTopics.Placement.AS_IS, 100);
      feed.drain();
      report("roads and friendships loaded in %.0f s", secondsSince(start));
      feed.sendUsers(metro, LoadTopics.Placement.AS_IS);
      feed.drain();
      awaitTheWholeCity("loaded", start, service);
      report("state folder: %d MB", RegionsLoad.megabytes(state));
    }
    restart("restarted after kill -9", state);
    Utils.delete(state.toFile());
    restart("restored from the changelogs", state);
  }

  private void restart(String what, Path state) throws Exception {
    long start = System.nanoTime();
    try (MeasuredJvm service = MeasuredJvm.serve(feed, state)) {
      awaitTheWholeCity(what, start, service);
    }
  }

  private void awaitTheWholeCity(String what, long start, MeasuredJvm service) throws Exception {
    Instant asked = Instant.now();
    feed.send(Events.refresh(LoadTopics.Placement.AS_IS.region(), null));
    try (Selections selections = new Selections(feed.cluster, null)) {
      Selection selection =
          selections.await(LoadTopics.TIMEOUT, s -> s.getTime().isAfter(asked)).orElseThrow();
      double seconds = secondsSince(start);
      assertThat(selection.getUsers()).isEqualTo(expected.users());
      assertThat(selection.getBaseline()).isEqualTo(expected.baseline());
      report(
          "%s: the right selection after %.0f s; heap %d MB; %s",
          what, seconds, service.heapMegabytes(), service.incidents());
    }
  }
}
