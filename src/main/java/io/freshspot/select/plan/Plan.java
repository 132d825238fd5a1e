package io.freshspot.select.plan;

import io.freshspot.city.Junction;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadValues;
import io.freshspot.select.Hotspot;
import io.freshspot.select.Selection;
import io.freshspot.select.paths.Problem;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** A selection in the making: users and their paths, in order. */
public final class Plan {
  private final Problem problem;
  private final Coverage coverage;
  private final List<String> users = new ArrayList<>();
  private final List<int[]> paths = new ArrayList<>();
  private final Object2IntOpenHashMap<String> pathCounts = new Object2IntOpenHashMap<>();

  public Plan(Problem problem) {
    this.problem = problem;
    coverage = new Coverage(problem);
  }

  public Problem problem() {
    return problem;
  }

  /** What the paths sense. Whoever changes it must change it back. */
  public Coverage coverage() {
    return coverage;
  }

  public long gain() {
    return coverage.gain();
  }

  public int size() {
    return paths.size();
  }

  public boolean isFull() {
    return paths.size() >= problem.k();
  }

  public String user(int index) {
    return users.get(index);
  }

  public int[] path(int index) {
    return paths.get(index);
  }

  public List<int[]> paths() {
    return List.copyOf(paths);
  }

  /** Whether a user may start one more path. */
  boolean isFree(String user) {
    return pathCounts.getInt(user) < problem.goal().augment();
  }

  /** The free user with the smallest id, at a junction where a path can start. */
  public String nextUser(int junction) {
    for (String user : problem.eligibleAt(junction)) {
      if (isFree(user)) {
        return user;
      }
    }
    throw new IllegalStateException("nobody is free at " + problem.map().junction(junction).id());
  }

  /** Appends a path for the next user at its start. */
  public void add(int[] path) {
    add(nextUser(path[0]), path);
  }

  public void add(String user, int[] path) {
    insert(size(), user, path);
  }

  public void insert(int index, String user, int[] path) {
    users.add(index, user);
    paths.add(index, path);
    pathCounts.addTo(user, 1);
    coverage.add(path);
  }

  public void remove(int index) {
    pathCounts.addTo(users.remove(index), -1);
    coverage.remove(paths.remove(index));
  }

  /** The plan in the model's terms, given a gain that no plan exceeds. */
  public Selection toSelection(long bound) {
    RoadValues values = problem.city().values();
    RoadMap map = problem.map();
    BitSet sensed = new BitSet();
    List<Hotspot> hotspots = new ArrayList<>();
    double total = 0;
    for (int i = 0; i < size(); i++) {
      List<Junction> stops = new ArrayList<>();
      double worth = 0;
      for (int junction : path(i)) {
        stops.add(map.junction(junction));
        for (int link = map.firstLink(junction); link < map.firstLink(junction + 1); link++) {
          worth += sensed.get(map.linkRoad(link)) ? 0 : values.worth(map.linkRoad(link));
          sensed.set(map.linkRoad(link));
        }
      }
      hotspots.add(new Hotspot(user(i), worth / values.users(), stops));
      total += worth;
    }
    int audience = Math.max(1, values.users());
    double welfare = values.baseline() + total / audience;
    double upperBound =
        bound <= gain() ? welfare : values.baseline() + problem.unscaled(bound) / audience;
    return new Selection(
        values.users(), values.baseline(), welfare, Math.max(welfare, upperBound), hotspots);
  }
}
