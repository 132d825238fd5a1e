package io.freshspot.select.plan;

import io.freshspot.city.Ids;
import io.freshspot.select.paths.Budget;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** Orders a plan's hotspots by taking away, again and again, the one who is missed least. */
public final class Ranking {
  private record Rank(int index, long loss) {}

  private Ranking() {}

  /** Drops the weakest hotspots until at most k are left, who keep their order. */
  static void trim(Plan plan, Budget budget) {
    if (plan.size() > plan.problem().k()) {
      weakestFirst(plan, plan.size() - plan.problem().k(), budget).stream()
          .map(Rank::index)
          .sorted(Comparator.reverseOrder())
          .forEach(plan::remove);
    }
  }

  /** The same paths by falling gain, without those that add nothing. */
  public static Plan strongestFirst(Plan plan, Budget budget) {
    List<Rank> ranks = weakestFirst(plan, plan.size(), budget);
    Plan ordered = new Plan(plan.problem());
    for (int i = ranks.size() - 1; i >= 0; i--) {
      if (ranks.get(i).loss() > 0) {
        ordered.add(plan.route(ranks.get(i).index()));
      }
    }
    return ordered;
  }

  /** A loss only rises as others go, so the last known one is a floor. */
  private static List<Rank> weakestFirst(Plan plan, int count, Budget budget) {
    Coverage coverage = plan.coverage();
    PriorityQueue<Rank> queue =
        new PriorityQueue<>(
            Comparator.comparingLong(Rank::loss)
                .thenComparing(rank -> plan.user(rank.index()), Ids.ORDER.reversed()));
    for (int i = 0; i < plan.size(); i++) {
      queue.add(new Rank(i, coverage.loss(plan.route(i))));
    }
    List<Rank> ranks = new ArrayList<>();
    while (ranks.size() < count) {
      Rank known = queue.remove();
      Rank now = new Rank(known.index(), coverage.loss(plan.route(known.index())));
      budget.spend(coverage.takeSteps() + Budget.HEAP_STEPS);
      if (now.loss() > known.loss() && !budget.exhausted()) {
        queue.add(now);
      } else {
        ranks.add(now);
        coverage.remove(plan.route(now.index()));
      }
    }
    ranks.forEach(rank -> coverage.add(plan.route(rank.index())));
    return ranks;
  }
}
