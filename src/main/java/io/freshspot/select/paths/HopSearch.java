package io.freshspot.select.paths;

import io.freshspot.city.RoadMap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Depth-first search over all simple paths of so many hops, pruned by a {@link HopLookahead}. It is
 * exact until its budget runs out. Of equal paths, the first in the order of junction ids is best.
 */
final class HopSearch implements PathSearch {
  private final HopLookahead atFullWorth;
  private final RoadMap map;
  private final int hops;
  private final ChanceDiscount discount;
  private final long[] weight;
  private final boolean[] onPath;
  private final int[] path;
  private HopLookahead lookahead;
  private Budget budget;
  private double chance;
  private int length;
  private long floor;

  HopSearch(Problem problem, HopLookahead atFullWorth, long[] weight, Budget budget) {
    this.atFullWorth = atFullWorth;
    this.weight = weight;
    this.budget = budget;
    map = problem.map();
    hops = problem.goal().hops();
    discount = problem.discount();
    lookahead = atFullWorth;
    onPath = new boolean[map.junctionCount()];
    path = new int[hops + 1];
  }

  @Override
  public void charge(Budget next, int searches) {
    budget = next;
  }

  @Override
  public void refresh(Neighbourhood area) {
    if (lookahead == atFullWorth) {
      lookahead = atFullWorth.blankCopy();
    }
    lookahead.compute(area, weight);
    budget.spend(lookahead.steps());
  }

  @Override
  public long ceiling(int start, double atChance) {
    return lookahead.from(start, atChance);
  }

  @Override
  public ScoredPath best(Route prefix, long least) {
    ScoredPath[] best = {dive(prefix)};
    if (prefix.junctions().length <= hops) {
      explore(
          prefix,
          Math.max(least, best[0].score()) - 1,
          better -> {
            best[0] = better;
            return better.score();
          });
    }
    return best[0];
  }

  @Override
  public @Nullable PathCeiling explore(Route prefix, long above, Visitor visitor) {
    floor = above;
    descend(enterAll(prefix), visitor);
    leaveAll();
    return null;
  }

  private void descend(long score, Visitor visitor) {
    int here = path[length - 1];
    boolean complete = true;
    if (length <= hops) {
      for (int link = map.firstLink(here); link < map.firstLink(here + 1); link++) {
        int end = map.linkEnd(link);
        if (!onPath[end]) {
          complete = false;
          if (score + promise(here, link) > floor && !budget.exhausted()) {
            descend(score + enter(end), visitor);
            onPath[path[--length]] = false;
          }
        }
      }
    }
    if (complete && score > floor) {
      floor = visitor.found(current(score));
    }
  }

  /** Follows the most promising road at every junction. */
  private ScoredPath dive(Route prefix) {
    long score = enterAll(prefix);
    while (length <= hops) {
      int here = path[length - 1];
      int next = RoadMap.NONE;
      long most = -1;
      for (int link = map.firstLink(here); link < map.firstLink(here + 1); link++) {
        if (!onPath[map.linkEnd(link)] && promise(here, link) > most) {
          most = promise(here, link);
          next = map.linkEnd(link);
        }
      }
      if (next == RoadMap.NONE) {
        break;
      }
      score += enter(next);
    }
    ScoredPath found = current(score);
    leaveAll();
    return found;
  }

  private long promise(int here, int link) {
    return lookahead.beyond(here, link, hops - length, weight, chance);
  }

  private ScoredPath current(long score) {
    return new ScoredPath(new Route(Arrays.copyOf(path, length), chance), score);
  }

  /** Steps onto a junction, and returns the weight of the roads that are new to the path. */
  private long enter(int junction) {
    long added = 0;
    for (int link = map.firstLink(junction); link < map.firstLink(junction + 1); link++) {
      int road = map.linkRoad(link);
      added += onPath[map.linkEnd(link)] ? 0 : discount.apply(weight[road], road, chance);
    }
    budget.spend(2L * map.degree(junction));
    onPath[junction] = true;
    path[length++] = junction;
    return added;
  }

  private long enterAll(Route prefix) {
    chance = prefix.chance();
    long score = 0;
    for (int junction : prefix.junctions()) {
      score += enter(junction);
    }
    return score;
  }

  private void leaveAll() {
    while (length > 0) {
      onPath[path[--length]] = false;
    }
  }
}
