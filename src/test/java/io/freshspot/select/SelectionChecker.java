package io.freshspot.select;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.freshspot.city.City;
import io.freshspot.city.Junction;
import io.freshspot.select.bound.Prices;
import io.freshspot.select.bound.Relaxation;
import io.freshspot.select.bound.Shortlist;
import io.freshspot.select.improve.Improvement;
import io.freshspot.select.paths.Problem;
import io.freshspot.select.plan.Effort;
import io.freshspot.select.plan.Greedy;
import io.freshspot.select.plan.Plan;
import io.freshspot.testing.PlainCity;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Holds selections against the model's definition and against brute force. */
final class SelectionChecker {
  static final double ROUNDING = 1e-9;

  private final PlainCity city;
  private final Goal goal;
  private final List<Hotspot> open;
  private final Map<Map<String, Double>, Double> welfares = new HashMap<>();
  private final Map<String, List<List<String>>> paths = new HashMap<>();

  SelectionChecker(PlainCity city, Goal goal) {
    this(city, goal, List.of());
  }

  /** For selections that keep these open asks, of which there are at most k. */
  SelectionChecker(PlainCity city, Goal goal, List<Hotspot> open) {
    this.open = open;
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

  /** For a random goal, the bound from a shortlist must cover the best plan from all starts. */
  static void checkBoundOfShortlist(City city, Random random) {
    Goal goal = Goal.of(3 + random.nextInt(6), random.nextInt(3), Algorithm.BEST);
    Problem problem = new Problem(city, goal);
    Plan greedy = Greedy.plan(problem, Effort.FULL.greedy());
    Shortlist shortlist = new Shortlist(greedy);
    Relaxation ofFew = new Relaxation(shortlist, Prices.NONE);
    ofFew.tighten(greedy.gain(), 1000, Effort.FULL.bound());
    Relaxation ofAll = new Relaxation(new Shortlist(new Plan(problem)), Prices.NONE);
    ofAll.tighten(greedy.gain(), 1000, Effort.FULL.bound());

    assertThat(shortlist.starts().length).isLessThan(problem.starts().length);
    assertThat(ofFew.bound())
        .isGreaterThanOrEqualTo(new Improvement(greedy, ofAll).run(Effort.FULL).plan().gain());
  }

  List<List<String>> pathsOf(String user) {
    return paths.computeIfAbsent(
        city.junctionOf.get(user),
        at -> goal.walks() ? city.walks(at, goal.walkMeters()) : city.paths(at, goal.hops()));
  }

  /** The gain when each of these junctions is visited with its chance. */
  double gain(Map<String, Double> visited) {
    return welfare(visited) - welfare(Map.of());
  }

  private double welfare(Map<String, Double> visited) {
    return welfares.computeIfAbsent(visited, city::welfare);
  }

  /** The best chance at each junction, once a user walks a path too. */
  Map<String, Double> with(Map<String, Double> visited, String user, List<String> path) {
    Map<String, Double> all = new HashMap<>(visited);
    path.forEach(junction -> all.merge(junction, city.chanceOf(user), Math::max));
    return all;
  }

  Map<String, Double> visitedBy(List<Hotspot> hotspots) {
    Map<String, Double> visited = Map.of();
    for (Hotspot hotspot : hotspots) {
      visited = with(visited, hotspot.user(), stops(hotspot));
    }
    return visited;
  }

  /** Those who may be picked, in id order. */
  List<String> candidates() {
    return city.eligible().stream()
        .filter(user -> city.chanceOf(user) > 0)
        .filter(user -> open.stream().noneMatch(ask -> ask.user().equals(user)))
        .toList();
  }

  void assertValid(Selection selection) {
    List<Hotspot> hotspots = selection.hotspots();
    assertThat(hotspots).hasSizeBetween(open.size(), goal.k());
    for (int i = 0; i < hotspots.size(); i++) {
      Hotspot hotspot = hotspots.get(i);
      if (i < open.size()) {
        assertThat(hotspot.user()).isEqualTo(open.get(i).user());
        assertThat(stops(hotspot)).isEqualTo(stops(open.get(i)));
      } else {
        assertThat(candidates()).contains(hotspot.user());
        assertThat(Collections.frequency(users(selection), hotspot.user()))
            .isLessThanOrEqualTo(goal.augment());
        assertThat(pathsOf(hotspot.user())).contains(stops(hotspot));
      }
      double added =
          gain(visitedBy(hotspots.subList(0, i + 1))) - gain(visitedBy(hotspots.subList(0, i)));
      assertThat(hotspot.gain()).isCloseTo(added, within(ROUNDING));
      assertThat(hotspot.chance()).isEqualTo(city.chanceOf(hotspot.user()));
    }
    assertThat(selection.users()).isEqualTo(city.junctionOf.size());
    assertThat(selection.baseline()).isCloseTo(welfare(Map.of()), within(ROUNDING));
    assertThat(selection.welfare()).isCloseTo(welfare(visitedBy(hotspots)), within(ROUNDING));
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

  /** Tries every way in which the users can visit junctions together, beside the open asks. */
  private double bestGain() {
    Map<Map<String, Double>, Integer> fewestPaths =
        new HashMap<>(Map.of(visitedBy(open), open.size()));
    for (String user : candidates()) {
      for (int turn = 0; turn < goal.augment(); turn++) {
        new HashMap<>(fewestPaths)
            .forEach(
                (visited, count) -> {
                  if (count < goal.k()) {
                    pathsOf(user)
                        .forEach(
                            path ->
                                fewestPaths.merge(with(visited, user, path), count + 1, Math::min));
                  }
                });
      }
    }
    return fewestPaths.keySet().stream().mapToDouble(this::gain).max().orElseThrow();
  }

  /** The most that one more hotspot can add to these. */
  double bestAddition(List<Hotspot> hotspots) {
    Map<String, Double> visited = visitedBy(hotspots);
    List<String> users = hotspots.stream().map(Hotspot::user).toList();
    return candidates().stream()
        .filter(user -> Collections.frequency(users, user) < goal.augment())
        .flatMap(user -> pathsOf(user).stream().map(path -> with(visited, user, path)))
        .mapToDouble(more -> gain(more) - gain(visited))
        .max()
        .orElse(0);
  }

  /** Greedy with every path tried for every pick. The first user and path win a tie. */
  List<String> plainGreedy() {
    List<String> users = new ArrayList<>();
    List<String> walks = new ArrayList<>();
    Map<String, Double> visited = Map.of();
    for (int pick = 0; pick < goal.k(); pick++) {
      String bestUser = null;
      List<String> bestPath = List.of();
      double most = gain(visited);
      for (String user : candidates()) {
        for (List<String> path : pathsOf(user)) {
          if (Collections.frequency(users, user) < goal.augment()
              && gain(with(visited, user, path)) > most + ROUNDING) {
            bestUser = user;
            bestPath = path;
            most = gain(with(visited, user, path));
          }
        }
      }
      if (bestUser != null) {
        users.add(bestUser);
        walks.add(walk(bestUser, bestPath));
        visited = with(visited, bestUser, bestPath);
      }
    }
    return walks;
  }
}
