package io.freshspot.load;

import static io.freshspot.load.LoadBenchmark.report;

import io.freshspot.load.SelectionWatch.SeenSelection;
import io.freshspot.wire.avro.Change;
import io.freshspot.wire.avro.Region;
import io.freshspot.wire.avro.Road;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The time from a change of one road of the loaded metro to the selection that reflects it. */
final class RoadChangeLoad {
  private static final Placement WHERE = Placement.AS_IS;
  private static final int REPEATS = 3;

  record ChangeSeconds(double closes, double changesWeight) {}

  private record ChangeTrial(double untilSelection, double inRounds) {}

  private final MeasuredDeployment deployment;
  private final MeasuredJvm service;
  private final MetroAnswers answers;

  RoadChangeLoad(MeasuredDeployment deployment, MeasuredJvm service, MetroAnswers answers) {
    this.deployment = deployment;
    this.service = service;
    this.answers = answers;
  }

  /** Leaves the metro as it was. */
  ChangeSeconds measure(String name) throws Exception {
    Region.Builder settings = WHERE.settings(answers.metro, MetroLoad.K);
    Region usual = settings.build();
    // Rounds by the clock would add to the metric.
    deployment.feed().send(settings.setEverySeconds(3600).build());
    deployment.drain();
    ChangeSeconds seconds =
        new ChangeSeconds(
            median(
                name + ": a road closes",
                () -> changeAndUndo(road -> road.setChange(Change.REMOVED), answers.closed)),
            median(
                name + ": a road changes weight",
                () ->
                    changeAndUndo(
                        road -> road.setWeight(MetroAnswers.OTHER_WEIGHT), answers.reweighted)));
    median(name + ": a REFRESH alone", () -> sample(List.of(), answers.loaded));
    deployment.feed().send(usual);
    deployment.drain();
    return seconds;
  }

  private static double median(String what, Callable<ChangeTrial> trial) throws Exception {
    ChangeTrial warmUp = trial.call();
    List<ChangeTrial> samples = new ArrayList<>();
    for (int i = 0; i < REPEATS; i++) {
      samples.add(trial.call());
    }
    double seconds = Timing.median(samples.stream().mapToDouble(ChangeTrial::untilSelection));
    report(
        "%s: %.3f s to the selection, %.3f s in rounds (the warm-up: %.3f s)",
        what,
        seconds,
        Timing.median(samples.stream().mapToDouble(ChangeTrial::inRounds)),
        warmUp.untilSelection);
    return seconds;
  }

  private ChangeTrial changeAndUndo(Consumer<Road> change, Predicate<SeenSelection> right)
      throws Exception {
    Road changed = road();
    change.accept(changed);
    ChangeTrial sample = sample(List.of(changed), right);
    sample(List.of(road()), answers.loaded);
    return sample;
  }

  private Road road() {
    return WHERE.road(answers.metro.map(), answers.road, Timing.now());
  }

  private ChangeTrial sample(List<Road> changes, Predicate<SeenSelection> right) throws Exception {
    double before = roundSeconds();
    Instant start = Timing.now();
    changes.forEach(deployment.feed()::send);
    // So that the REFRESH seldom overtakes the change.
    deployment.feed().flush();
    SeenSelection selection = deployment.refresh(WHERE.region(), right);
    return new ChangeTrial(Timing.seconds(start, selection.at()), roundSeconds() - before);
  }

  private double roundSeconds() throws IOException {
    return service.metric("freshspot_selection_seconds_sum")[0];
  }
}
