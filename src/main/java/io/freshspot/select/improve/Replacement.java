package io.freshspot.select.improve;

import io.freshspot.city.Ids;
import io.freshspot.select.bound.Shortlist;
import io.freshspot.select.paths.Budget;
import io.freshspot.select.paths.Neighbourhood;
import io.freshspot.select.paths.PathSearch;
import io.freshspot.select.paths.Problem;
import io.freshspot.select.paths.Route;
import io.freshspot.select.paths.ScoredPath;
import io.freshspot.select.plan.Coverage;
import io.freshspot.select.plan.Plan;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Raises a plan's gain by the best single replacement, again and again.
 *
 * <p>The best path to take a hotspot's place is either the best one to add anyway, or one near
 * enough to sense some of her roads. The second kind is remembered until something changes nearby.
 */
public final class Replacement {
  private static final ScoredPath NOTHING = new ScoredPath(Route.NONE, 0);

  /** What a hotspot's leaving loses, and the best nearby path if that adds more. */
  private record Vacancy(long loss, ScoredPath successor) {}

  private final Plan plan;
  private final Problem problem;
  private final Coverage coverage;
  private final Shortlist shortlist;
  private final Budget budget;
  private final PathSearch search;
  private final @Nullable Vacancy[] vacancies;

  public Replacement(Plan plan, Shortlist shortlist, Budget budget) {
    this.plan = plan;
    this.shortlist = shortlist;
    this.budget = budget;
    problem = plan.problem();
    coverage = plan.coverage();
    search = problem.newSearch(coverage.unsensed(), budget);
    vacancies = new Vacancy[plan.size()];
  }

  /** Makes the best replacement, and tells whether one helped and was found within the budget. */
  public boolean improve() {
    ScoredPath anywhere = bestFrom(shortlist.starts(), 0);
    if (anywhere.score() < shortlist.cutoff()) {
      long least = Math.max(0, anywhere.score() - 1);
      anywhere = bestFrom(problem.startsAbove(least), least);
    }
    int leaving = -1;
    ScoredPath entering = NOTHING;
    long most = 0;
    for (int i = 0; i < plan.size() && !budget.exhausted(); i++) {
      Vacancy vacancy = vacancy(i);
      ScoredPath path =
          anywhere.score() > vacancy.successor().score() ? anywhere : vacancy.successor();
      if (path.score() - vacancy.loss() > most) {
        most = path.score() - vacancy.loss();
        leaving = i;
        entering = path;
      }
    }
    budget.spend(plan.size());
    if (leaving >= 0) {
      replace(leaving, entering.route());
    }
    return leaving >= 0;
  }

  private void replace(int index, Route route) {
    Route old = plan.route(index);
    // A new path from the same junction at the same chance needs no new person.
    boolean sameUser = old.start() == route.start() && old.chance() == route.chance();
    String user = sameUser ? plan.user(index) : plan.nextUser(route.start(), route.chance());
    plan.remove(index);
    plan.insert(index, user, route);
    int[] changed =
        IntStream.concat(Arrays.stream(old.junctions()), Arrays.stream(route.junctions()))
            .distinct()
            .toArray();
    IntSet affected = new IntOpenHashSet(around(changed, 2));
    for (int i = 0; i < plan.size(); i++) {
      if (Arrays.stream(plan.route(i).junctions()).anyMatch(affected::contains)) {
        vacancies[i] = null;
      }
    }
    budget.spend(plan.size() * (long) Budget.HEAP_STEPS);
  }

  private Vacancy vacancy(int index) {
    Vacancy vacancy = vacancies[index];
    if (vacancy == null) {
      Route route = plan.route(index);
      long loss = coverage.remove(route);
      vacancy = new Vacancy(loss, bestFrom(around(route.junctions(), 1), loss));
      coverage.add(route);
      vacancies[index] = vacancy;
    }
    return vacancy;
  }

  /** Within so many paths, each with the road that is sensed at its end. */
  private int[] around(int[] junctions, int paths) {
    Neighbourhood area = problem.limit().around(junctions, paths, paths);
    budget.spend(area.steps());
    return area.junctions();
  }

  /** The best path from any of these junctions, if it adds more than so much. */
  private ScoredPath bestFrom(int[] junctions, long above) {
    int[] starts = Arrays.stream(junctions).filter(coverage::canStart).toArray();
    Neighbourhood area = problem.limit().around(starts);
    budget.spend(junctions.length + area.steps());
    search.refresh(area);
    ScoredPath best = NOTHING;
    for (int i = 0; i < starts.length && !budget.exhausted(); i++) {
      long least = Math.max(above + 1, best.score());
      double chance = coverage.nextChance(starts[i]);
      if (search.ceiling(starts[i], chance) >= least) {
        ScoredPath path = search.best(Route.from(starts[i], chance), least);
        best = path.score() >= least && beats(path, best) ? path : best;
      }
    }
    return best;
  }

  private boolean beats(ScoredPath path, ScoredPath other) {
    return path.score() > other.score() || Ids.ORDER.compare(firstUser(path), firstUser(other)) < 0;
  }

  private String firstUser(ScoredPath path) {
    return problem.candidates().at(path.route().start()).get(0).user();
  }
}
