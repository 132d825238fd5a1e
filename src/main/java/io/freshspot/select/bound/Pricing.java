package io.freshspot.select.bound;

import io.freshspot.select.paths.Budget;
import io.freshspot.select.paths.Candidates;
import io.freshspot.select.paths.PathCeiling;
import io.freshspot.select.paths.PathSearch;
import io.freshspot.select.paths.Problem;
import io.freshspot.select.paths.Route;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Finds the routes with the largest scores, each taken alone, within each start's capacity for each
 * chance.
 */
final class Pricing {
  private final Shortlist shortlist;
  private final Problem problem;
  private final Candidates candidates;
  private final PathSearch search;
  private final PriorityQueue<PricedPath> top = new PriorityQueue<>();
  private final PriorityQueue<PricedPath> fromOneStart = new PriorityQueue<>();

  /** The weights may change freely between calls. */
  Pricing(Shortlist shortlist, long[] weight) {
    this.shortlist = shortlist;
    problem = shortlist.problem();
    candidates = problem.candidates();
    search = problem.newSearch(weight, new Budget(0));
  }

  /**
   * Up to k paths that score above the shortlist's cutoff, in no order. They are the best ones only
   * if the budget is not exhausted afterwards.
   *
   * @param searches as in {@link PathSearch#charge}
   */
  List<PricedPath> best(Budget budget, int searches) {
    search.charge(budget, searches);
    search.refresh(shortlist.area());
    IntHeapPriorityQueue starts =
        new IntHeapPriorityQueue(
            shortlist.starts().clone(), (a, b) -> Long.compare(ceiling(b), ceiling(a)));
    budget.spend(3L * starts.size());
    top.clear();
    while (!starts.isEmpty() && ceiling(starts.firstInt()) > floor() && !budget.exhausted()) {
      int start = starts.dequeueInt();
      for (double chance : candidates.chances(start)) {
        if (search.ceiling(start, chance) <= floor() || budget.exhausted()) {
          break;
        }
        collectFrom(start, chance);
        budget.spend(2 * Budget.HEAP_STEPS);
      }
    }
    return new ArrayList<>(top);
  }

  private long ceiling(int start) {
    return search.ceiling(start, candidates.bestChance(start));
  }

  private void collectFrom(int start, double chance) {
    int capacity = candidates.capacity(start, chance);
    long floor = floor();
    PathCeiling unsearched =
        search.explore(
            Route.from(start, chance),
            floor,
            path -> {
              offer(new PricedPath(path), capacity);
              return fromOneStart.size() < capacity ? floor : fromOneStart.element().score();
            });
    if (unsearched != null) {
      Route example =
          fromOneStart.isEmpty()
              ? Route.from(start, chance)
              : Collections.max(fromOneStart).route();
      for (int i = 0; i < capacity; i++) {
        offer(new PricedPath(example, unsearched.score(), unsearched), capacity);
      }
    }
    while (!fromOneStart.isEmpty()) {
      top.add(fromOneStart.remove());
      if (top.size() > problem.k()) {
        top.remove();
      }
    }
  }

  private void offer(PricedPath path, int capacity) {
    fromOneStart.add(path);
    if (fromOneStart.size() > capacity) {
      fromOneStart.remove();
    }
  }

  private long floor() {
    return top.size() < problem.k() ? shortlist.cutoff() : top.element().score();
  }
}
