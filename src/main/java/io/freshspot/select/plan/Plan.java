package io.freshspot.select.plan;

import io.freshspot.select.Selection;
import io.freshspot.select.paths.Assignment;
import io.freshspot.select.paths.Candidates.Candidate;
import io.freshspot.select.paths.Problem;
import io.freshspot.select.paths.Route;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;

/** A selection in the making: users and their routes, in order, after the open asks. */
public final class Plan {
  private final Problem problem;
  private final Coverage coverage;
  private final List<String> users = new ArrayList<>();
  private final List<Route> routes = new ArrayList<>();
  private final Object2IntOpenHashMap<String> pathCounts = new Object2IntOpenHashMap<>();

  public Plan(Problem problem) {
    this.problem = problem;
    coverage = new Coverage(problem);
  }

  public Problem problem() {
    return problem;
  }

  /** What the routes sense. Whoever changes it must change it back. */
  public Coverage coverage() {
    return coverage;
  }

  public long gain() {
    return coverage.gain();
  }

  public int size() {
    return routes.size();
  }

  public boolean isFull() {
    return routes.size() >= problem.k();
  }

  public String user(int index) {
    return users.get(index);
  }

  public Route route(int index) {
    return routes.get(index);
  }

  public List<Route> routes() {
    return List.copyOf(routes);
  }

  /** Whether a user may start one more path. */
  boolean isFree(String user) {
    return pathCounts.getInt(user) < problem.goal().augment();
  }

  /** The free user with this chance and the smallest id, where such a route can start. */
  public String nextUser(int junction, double chance) {
    for (Candidate candidate : problem.candidates().at(junction)) {
      if (candidate.chance() == chance && isFree(candidate.user())) {
        return candidate.user();
      }
    }
    throw new IllegalStateException(
        "nobody with chance " + chance + " is free at " + problem.map().junction(junction).id());
  }

  /** Appends a route for the next user at its start who has its chance. */
  public void add(Route route) {
    add(nextUser(route.start(), route.chance()), route);
  }

  public void add(String user, Route route) {
    insert(size(), user, route);
  }

  public void insert(int index, String user, Route route) {
    users.add(index, user);
    routes.add(index, route);
    pathCounts.addTo(user, 1);
    coverage.add(route);
  }

  public void remove(int index) {
    pathCounts.addTo(users.remove(index), -1);
    coverage.remove(routes.remove(index));
  }

  /** The plan in the model's terms, given a gain that no plan exceeds. */
  public Selection toSelection(long bound) {
    SelectionBuilder selection = new SelectionBuilder(problem.city().values(), problem.openAsks());
    double upperBound = selection.welfareWith(problem.unscaled(bound));
    boolean mayStopShort = problem.limit().isByLength();
    for (int i = 0; i < size(); i++) {
      selection.add(
          new Assignment(user(i), mayStopShort ? selection.usefulPart(route(i)) : route(i)));
    }
    return bound <= gain() ? selection.buildOptimal() : selection.build(upperBound);
  }
}
