package io.freshspot.select.paths;

import io.freshspot.city.RoadMap;
import java.util.Arrays;

/**
 * Depth-first search over all simple paths, pruned by a {@link Lookahead}. A path's score is the
 * weight of the roads that it senses. It is exact until its budget runs out.
 */
public final class PathSearch {
  /** Takes the paths that a search finds. */
  public interface Visitor {
    /** Returns the score that further paths must exceed. */
    long found(ScoredPath path);
  }

  private final Problem problem;
  private final RoadMap map;
  private final int hops;
  private final long[] weight;
  private final boolean[] onPath;
  private final int[] path;
  private Lookahead lookahead;
  private Budget budget;
  private int length;
  private long floor;

  /**
   * The search reads the weights as they change. One may rise above its value at the last {@link
   * #refresh}, or above its worth if there was none, only if a refresh follows.
   */
  public PathSearch(Problem problem, long[] weight, Budget budget) {
    this.problem = problem;
    this.weight = weight;
    this.budget = budget;
    map = problem.map();
    hops = problem.hops();
    lookahead = problem.lookahead();
    onPath = new boolean[map.junctionCount()];
    path = new int[hops + 1];
  }

  public void charge(Budget next) {
    budget = next;
  }

  /** Fits the pruning to today's weights, for paths from the area's centres alone. */
  public void refresh(Neighbourhood area) {
    if (lookahead == problem.lookahead()) {
      lookahead = new Lookahead(map, hops);
    }
    lookahead.compute(area, weight);
    budget.spend(lookahead.steps());
  }

  /** A score that no path from this start exceeds. */
  public long ceiling(int start) {
    return lookahead.from(start);
  }

  /**
   * The best path that begins with these junctions; on a tie, the first in the order of junction
   * ids. With no budget left it is still a complete path, and usually a good one.
   */
  public ScoredPath best(int... prefix) {
    return best(prefix, 0);
  }

  /** The same, except that it may be any complete path if none scores at least so much. */
  public ScoredPath best(int[] prefix, long least) {
    ScoredPath[] best = {dive(prefix)};
    if (prefix.length <= hops) {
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

  /** Hands over the paths that begin with these junctions and score above a floor. */
  public void explore(int[] prefix, long above, Visitor visitor) {
    floor = above;
    descend(enterAll(prefix), visitor);
    leaveAll();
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
      floor = visitor.found(new ScoredPath(Arrays.copyOf(path, length), score));
    }
  }

  /** Follows the most promising road at every junction. */
  private ScoredPath dive(int[] prefix) {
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
    ScoredPath found = new ScoredPath(Arrays.copyOf(path, length), score);
    leaveAll();
    return found;
  }

  private long promise(int here, int link) {
    return lookahead.entering(map.linkEnd(link), here, hops - length) - weight[map.linkRoad(link)];
  }

  /** Steps onto a junction, and returns the weight of the roads that are new to the path. */
  private long enter(int junction) {
    long added = 0;
    for (int link = map.firstLink(junction); link < map.firstLink(junction + 1); link++) {
      added += onPath[map.linkEnd(link)] ? 0 : weight[map.linkRoad(link)];
    }
    budget.spend(2L * map.degree(junction));
    onPath[junction] = true;
    path[length++] = junction;
    return added;
  }

  private long enterAll(int[] junctions) {
    long score = 0;
    for (int junction : junctions) {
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
