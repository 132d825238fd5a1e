package io.freshspot.select.improve;

import io.freshspot.select.bound.Relaxation;
import io.freshspot.select.paths.Budget;
import io.freshspot.select.paths.Problem;
import io.freshspot.select.paths.Route;
import io.freshspot.select.plan.BoundedPlan;
import io.freshspot.select.plan.Effort;
import io.freshspot.select.plan.Greedy;
import io.freshspot.select.plan.Plan;
import io.freshspot.select.plan.Ranking;
import java.util.List;

/**
 * What {@code best} does after greedy: rounds of annealing and exact search, each four times as
 * long as the last. The less that the bound proves, the more rounds there are, so easy cities stay
 * quick. The result is never worse than greedy's.
 */
public final class Improvement {

  /** Each round is left out once this share of the bound is reached. */
  private static final double[] SKIPPED_AT = {Relaxation.NEAR_ENOUGH, 0.998, 0.992, 0.975};

  private static final long FIRST_STEPS_PER_STOP = 20_000;
  private static final int LEAST_STOPS = 10;

  /** Above this k, branching seldom ends. */
  private static final int SMALL_K = 20;

  /** An exact search that may not end lowers its target in steps of this share of the bound. */
  private static final double TARGET_STEP = 0.004;

  private final Plan greedy;
  private final Problem problem;
  private final Relaxation relaxation;
  private List<Route> routes;
  private long gain;
  private long bound;

  public Improvement(Plan greedy, Relaxation relaxation) {
    this.greedy = greedy;
    this.relaxation = relaxation;
    problem = greedy.problem();
    routes = greedy.routes();
    gain = greedy.gain();
    bound = relaxation.bound();
  }

  public BoundedPlan run(Effort effort) {
    if (gain < bound) {
      search(effort.annealing(), effort.exactSearch());
    }
    if (gain == greedy.gain()) {
      return new BoundedPlan(greedy, bound);
    }
    Plan unordered = new Plan(problem);
    routes.forEach(unordered::add);
    Plan ordered = Ranking.strongestFirst(unordered, effort.upkeep());
    return new BoundedPlan(Greedy.fill(ordered, effort.upkeep()), bound);
  }

  private void search(Budget annealingBudget, Budget exactBudget) {
    Annealing annealing = new Annealing(greedy, relaxation.favourites());
    long steps = FIRST_STEPS_PER_STOP * Math.max(LEAST_STOPS, stops());
    for (int round = 0; round < SKIPPED_AT.length; round++, steps *= 4) {
      boolean wanted = gain < SKIPPED_AT[round] * bound;
      if (wanted) {
        annealing.run(annealingBudget.next(steps), bound);
        offer(annealing.routes(), annealing.gain());
      }
      if ((wanted || round == 0) && problem.k() <= SMALL_K && gain < bound) {
        searchExactly(exactBudget.next(steps));
      }
    }
  }

  /** About how many junctions a plan has. */
  private int stops() {
    return problem.limit().isByLength()
        ? greedy.routes().stream().mapToInt(route -> route.junctions().length).sum()
        : problem.k() * problem.limit().mostStops();
  }

  private void searchExactly(Budget budget) {
    ExactSearch search = new ExactSearch(problem, relaxation);
    boolean ended = true;
    while (ended && gain < bound) {
      long target = Math.max(gain, problem.roundDown((long) (bound * (1 - TARGET_STEP))));
      ended = search.settle(target, budget);
      offer(search.routes(), search.gain());
      bound = ended ? Math.max(target, gain) : bound;
    }
  }

  private void offer(List<Route> found, long foundGain) {
    if (foundGain > gain) {
      routes = found;
      gain = foundGain;
    }
  }
}
