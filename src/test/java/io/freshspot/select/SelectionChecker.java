package io.freshspot.select;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.freshspot.city.Junction;
import io.freshspot.testing.PlainCity;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Holds selections against the model's definition and against brute force. */
final class SelectionChecker {
  static final double ROUNDING = 1e-9;

  private final PlainCity city;
  private final Goal goal;
  private final Map<Set<String>, Double> welfares = new HashMap<>();
  private final Map<String, List<List<String>>> paths = new HashMap<>();

  SelectionChecker(PlainCity city, Goal goal) {
    this.city = city;
    this.goal = goal;
  }

  static List<String> stops(Hotspot hotspot) {
    return hotspot.path().stream().map(Junction::id).toList();
  }

  static List<String> users(Selection selection) {
    return selection.hotspots().stream().map(Hotspot::user).toList();
  }

  /** Each hotspot as "user:junction-junction". */
  static List<String> walks(Selection selection) {
    return selection.hotspots().stream().map(h -> walk(h.user(), stops(h))).toList();
  }

  static String walk(String user, List<String> path) {
    return user + ":" + String.join("-", path);
  }

  List<List<String>> pathsOf(String user) {
    return paths.computeIfAbsent(city.junctionOf.get(user), at -> city.paths(at, goal.hops()));
  }

  double gain(Set<String> visited) {
    return welfare(visited) - welfare(Set.of());
  }

  private double welfare(Set<String> visited) {
    return welfares.computeIfAbsent(Set.copyOf(visited), city::welfare);
  }

  static Set<String> with(Set<String> visited, List<String> path) {
    Set<String> all = new HashSet<>(visited);
    all.addAll(path);
    return all;
  }

  void assertValid(Selection selection) {
    assertThat(selection.hotspots()).hasSizeLessThanOrEqualTo(goal.k());
    Set<String> visited = Set.of();
    for (Hotspot hotspot : selection.hotspots()) {
      assertThat(city.eligible()).contains(hotspot.user());
      assertThat(Collections.frequency(users(selection), hotspot.user()))
          .isLessThanOrEqualTo(goal.augment());
      assertThat(pathsOf(hotspot.user())).contains(stops(hotspot));
      double before = welfare(visited);
      visited = with(visited, stops(hotspot));
      assertThat(hotspot.gain()).isCloseTo(welfare(visited) - before, within(ROUNDING));
    }
    assertThat(selection.users()).isEqualTo(city.junctionOf.size());
    assertThat(selection.baseline()).isCloseTo(welfare(Set.of()), within(ROUNDING));
    assertThat(selection.welfare()).isCloseTo(welfare(visited), within(ROUNDING));
    assertThat(selection.upperBound()).isGreaterThanOrEqualTo(selection.welfare());
  }

  /** Valid, and with a bound that the optimum does not exceed. Returns the best possible gain. */
  double assertValidAndBounded(Selection selection) {
    assertValid(selection);
    double best = bestGain();
    assertThat(selection.upperBound() - selection.baseline())
        .isGreaterThanOrEqualTo(best - ROUNDING);
    return best;
  }

  /** Tries every set of junctions that the users can visit together. */
  private double bestGain() {
    Map<Set<String>, Integer> fewestPaths = new HashMap<>(Map.of(Set.of(), 0));
    for (String user : city.eligible()) {
      for (int turn = 0; turn < goal.augment(); turn++) {
        Map.copyOf(fewestPaths)
            .forEach(
                (visited, count) -> {
                  if (count < goal.k()) {
                    pathsOf(user)
                        .forEach(
                            path -> fewestPaths.merge(with(visited, path), count + 1, Math::min));
                  }
                });
      }
    }
    return fewestPaths.keySet().stream().mapToDouble(this::gain).max().orElseThrow();
  }

  /** Greedy with every path tried for every pick. The first user and path win a tie. */
  List<String> plainGreedy() {
    List<String> users = new ArrayList<>();
    List<String> walks = new ArrayList<>();
    Set<String> visited = Set.of();
    for (int pick = 0; pick < goal.k(); pick++) {
      String bestUser = null;
      List<String> bestPath = List.of();
      for (String user : city.eligible()) {
        for (List<String> path : pathsOf(user)) {
          if (Collections.frequency(users, user) < goal.augment()
              && gain(with(visited, path)) > gain(with(visited, bestPath)) + ROUNDING) {
            bestUser = user;
            bestPath = path;
          }
        }
      }
      if (bestUser != null) {
        users.add(bestUser);
        walks.add(walk(bestUser, bestPath));
        visited = with(visited, bestPath);
      }
    }
    return walks;
  }
}
