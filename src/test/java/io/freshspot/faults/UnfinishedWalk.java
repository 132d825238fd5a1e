package io.freshspot.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.testing.Events;
import io.freshspot.wire.avro.Ask;
import io.freshspot.wire.avro.AskState;
import io.freshspot.wire.avro.Broadcast;
import io.freshspot.wire.avro.ChosenHotspot;
import io.freshspot.wire.avro.Decline;
import io.freshspot.wire.avro.Selection;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * The {@link AskingRegion} with one person halfway along her path. The others have answered and are
 * resting, so their places stay free, and her chance has been learned from them.
 */
final class UnfinishedWalk {
  private static final Duration LONGER_THAN_THE_TEST = Duration.ofHours(1);
  private static final List<Integer> STARTS = List.of(22, 27, 72, 77);

  private final FaultDeployment deployment;
  private final OutputChecker subscriber;
  private final Ask open;
  private final ChosenHotspot halfway;

  /** Returns once a running service has come to that state. */
  UnfinishedWalk(FaultDeployment deployment) throws Exception {
    this.deployment = deployment;
    subscriber = deployment.subscriber;
    List<Ask> asks = askEverybody();
    double unlearned = awaitHotspots(STARTS.size()).get(0).getChance();
    open = asks.get(0);
    walkTo(open, 1);
    walkTo(asks.get(1), 2);
    for (Ask ask : asks.subList(2, asks.size())) {
      deployment.sendUnchecked(
          Decline.newBuilder().setUser(ask.getUser()).setTime(Instant.now()).build());
    }
    deployment.await("both walks are broadcast", () -> broadcasts().size() == 2);
    awaitHotspots(1);
    halfway = deployment.refresh(AskingRegion.ID).getHotspots().get(0);
    assertThat(halfway.getAsk()).isEqualTo(open.getId());
    assertThat(halfway.getWalked()).hasSize(1);
    assertThat(halfway.getChance()).isLessThan(unlearned);
    assertUnchanged();
  }

  private List<Ask> askEverybody() throws Exception {
    AskingRegion.GRID.roads(Instant.now()).forEach(deployment::sendUnchecked);
    deployment.sendUnchecked(AskingRegion.settings(LONGER_THAN_THE_TEST, LONGER_THAN_THE_TEST));
    // On a part of the map, a path could be short.
    deployment.drain();
    for (int start : STARTS) {
      deployment.sendUnchecked(
          Events.checkIn("person" + start, Instant.now(), AskingRegion.GRID.junction(start)));
    }
    deployment.await("everybody is asked", () -> subscriber.asks.size() == STARTS.size());
    return List.copyOf(subscriber.asks);
  }

  void assertUnchanged() throws Exception {
    Selection selection = deployment.refresh(AskingRegion.ID);
    assertThat(selection.getUsers()).isEqualTo(STARTS.size());
    assertThat(selection.getHotspots())
        .map(UnfinishedWalk::withoutGain)
        .as("the open asks")
        .containsExactly(withoutGain(halfway));
    MemoryChecker.checkLatest(selection, broadcasts());
  }

  /** She walks the rest, which must end the ask that she was given at first. */
  void finish() throws Exception {
    walkTo(open, 2);
    awaitHotspots(0);
    deployment.drain();
    assertThat(subscriber.asks)
        .hasSize(2 * STARTS.size())
        .last()
        .extracting(Ask::getId, Ask::getState)
        .containsExactly(open.getId(), AskState.DONE);
    List<Selection> selections = subscriber.of(AskingRegion.ID);
    AskChecker.check(subscriber.asks, LONGER_THAN_THE_TEST, broadcasts(), selections);
    MemoryChecker.checkAll(selections, broadcasts());
  }

  /** Her gain grows as the memory fades. */
  private static ChosenHotspot withoutGain(ChosenHotspot hotspot) {
    return ChosenHotspot.newBuilder(hotspot).setGain(0).build();
  }

  private void walkTo(Ask ask, int index) {
    deployment.sendUnchecked(
        Events.checkIn(ask.getUser(), Instant.now(), AskingRegion.junction(ask, index)));
  }

  private List<ChosenHotspot> awaitHotspots(int count) throws Exception {
    return deployment
        .awaitSelection(AskingRegion.ID, selection -> selection.getHotspots().size() == count)
        .getHotspots();
  }

  private List<Broadcast> broadcasts() {
    return subscriber.broadcastsOf(AskingRegion.ID);
  }
}
