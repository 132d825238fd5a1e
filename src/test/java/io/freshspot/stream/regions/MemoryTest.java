package io.freshspot.stream.regions;

import static io.freshspot.stream.TopologyFixture.START;
import static io.freshspot.stream.TopologyFixture.junction;
import static io.freshspot.testing.Events.checkIn;
import static io.freshspot.testing.Events.refresh;
import static io.freshspot.testing.Events.road;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.freshspot.stream.TopologyFixture;
import io.freshspot.stream.task.TopologyNames;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.ClockKind;
import io.freshspot.wire.avro.Region;
import io.freshspot.wire.avro.RoadEnd;
import io.freshspot.wire.avro.Selection;
import io.freshspot.wire.avro.ToldRoad;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What a region without asks remembers. Of its two strangers, "a" is the first hotspot, at j1. */
class MemoryTest {
  private static final Instant T = START.minus(Duration.ofDays(10));

  @AutoClose private final TopologyFixture fixture = new TopologyFixture().street("town");

  private Selection selectAt(long hours) {
    fixture.send(refresh("town", T.plus(Duration.ofHours(hours))));
    return fixture.afterRound("town");
  }

  private Selection start(Region.Builder town, Instant time) {
    fixture.send(
        town.setK(1).setFreshSeconds(864_000).build(),
        checkIn("a", time.minusSeconds(1), junction(1)),
        checkIn("b", time, junction(5)));
    return town.getClock() == ClockKind.MANUAL ? selectAt(0) : fixture.afterRound("town");
  }

  private static Region.Builder manual() {
    return TopologyFixture.town().setClock(ClockKind.MANUAL).setHalfLifeSeconds(3600);
  }

  @Test
  void whatWasOnlyPlannedIsNotRemembered() {
    Selection first = start(manual(), T);

    assertThat(selectAt(1))
        .extracting(Selection::getBaseline, Selection::getHotspots)
        .containsExactly(first.getBaseline(), first.getHotspots());
  }

  @Test
  void aBroadcastTellsTheRoadsAtItsJunctionWhichThenFadeByHalves() {
    assertThat(start(manual(), T).getBaseline()).isEqualTo(2);
    fixture.send(checkIn("a", T, junction(1)));
    assertThat(fixture.read(Topic.BROADCASTS).get(0).getRoads())
        .containsExactly(new ToldRoad("j0", "j1"), new ToldRoad("j1", "j2"));

    // One of the two users lacked those two roads.
    Selection told = selectAt(0);
    assertThat(told.getBaseline()).isEqualTo(3);
    assertThat(told.getAdded()).containsExactly("b");
    assertThat(selectAt(1).getBaseline()).isCloseTo(2.5, within(1e-12));
    fixture.revive();
    assertThat(selectAt(2).getBaseline()).isCloseTo(2.25, within(1e-12));
    assertThat(gauge("fresh.gain")).isCloseTo(0.25, within(1e-12));
    assertThat(gauge("road.age.seconds")).isCloseTo(7200, within(1e-6));
    assertThat(gauge("remembered.roads.ratio")).isEqualTo(2.0 / 9);
    assertThat(selectAt(10).getBaseline()).isCloseTo(2 + 1.0 / 1024, within(1e-12));
    assertThat(selectAt(11).getBaseline()).isEqualTo(2);
  }

  private double gauge(String name) {
    return fixture.meters.get("freshspot." + name).gauge().value();
  }

  @Test
  void theMemoryOutlastsAChangeOfMapThatRenumbersTheRoads() {
    start(manual(), T);
    fixture.send(checkIn("a", T, junction(1)));
    selectAt(0);
    fixture.send(
        road("town", new RoadEnd("a1", 48.89, 2.39), new RoadEnd("a2", 48.891, 2.39), START));

    assertThat(selectAt(1).getBaseline()).isCloseTo(2.5, within(1e-12));
  }

  @Test
  void decayAlonePublishesNothingThoughTheMapGoesOnFading() {
    start(TopologyFixture.town().setHalfLifeSeconds(60), START);
    fixture.send(checkIn("a", fixture.now(), junction(1)));
    assertThat(fixture.afterRound("town").getAdded()).containsExactly("b");
    double before = gauge("fresh.gain");

    fixture.pass(Duration.ofSeconds(60)).revive().pass(Duration.ofSeconds(60));
    assertThat(fixture.selections()).isEmpty();
    assertThat(gauge("fresh.gain")).isCloseTo(before / 4, within(0.02));
  }

  @Test
  void fadedRoadsLeaveTheStore() {
    start(manual(), T);
    int entries = fixture.entries(TopologyNames.REGION_RECORDS).size();
    fixture.send(checkIn("a", T, junction(1)));
    selectAt(10);
    fixture.pass(Duration.ofHours(2));
    assertThat(fixture.entries(TopologyNames.REGION_RECORDS)).hasSize(entries + 2);

    selectAt(11);
    fixture.pass(Duration.ofHours(2));
    assertThat(fixture.entries(TopologyNames.REGION_RECORDS)).hasSize(entries);
  }
}
