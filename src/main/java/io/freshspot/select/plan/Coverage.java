package io.freshspot.select.plan;

import io.freshspot.city.RoadMap;
import io.freshspot.select.paths.Problem;

/** What a changing set of paths senses. A road is sensed while either of its ends is visited. */
public final class Coverage {
  private final Problem problem;
  private final RoadMap map;
  private final long[] worth;
  private final long[] unsensed;
  private final int[] visits;
  private final int[] started;
  private long gain;
  private long steps;

  public Coverage(Problem problem) {
    this.problem = problem;
    map = problem.map();
    worth = problem.worth();
    unsensed = worth.clone();
    visits = new int[map.junctionCount()];
    started = new int[map.junctionCount()];
  }

  public long gain() {
    return gain;
  }

  /** Each road's worth, or 0 while it is sensed. A live view, to read only. */
  public long[] unsensed() {
    return unsensed;
  }

  /** Whether one more path may start at a junction. */
  public boolean canStart(int junction) {
    return spare(junction) > 0;
  }

  public int spare(int junction) {
    return problem.capacity(junction) - started[junction];
  }

  public boolean isVisited(int junction) {
    return visits[junction] > 0;
  }

  /** The work done since the last call. */
  public long takeSteps() {
    long taken = steps;
    steps = 0;
    return taken;
  }

  /** What visiting a junction would add. */
  public long gainAt(int junction) {
    long sum = 0;
    for (int link = map.firstLink(junction); link < map.firstLink(junction + 1); link++) {
      sum += unsensed[map.linkRoad(link)];
    }
    steps += map.degree(junction);
    return sum;
  }

  /** Adds a path, which may be empty, and returns what it adds. */
  public long add(int[] path) {
    long before = gain;
    for (int i = 0; i < path.length; i++) {
      visit(path[i], i == 0);
    }
    return gain - before;
  }

  /** Adds one junction of a path. */
  public void visit(int junction, boolean asStart) {
    started[junction] += asStart ? 1 : 0;
    if (visits[junction]++ == 0) {
      long added = 0;
      for (int link = map.firstLink(junction); link < map.firstLink(junction + 1); link++) {
        added += unsensed[map.linkRoad(link)];
        unsensed[map.linkRoad(link)] = 0;
      }
      gain += added;
      steps += map.degree(junction);
    }
  }

  /** Removes a path that was added, and returns what is lost. */
  public long remove(int[] path) {
    long lost = 0;
    for (int junction : path) {
      if (--visits[junction] == 0) {
        for (int link = map.firstLink(junction); link < map.firstLink(junction + 1); link++) {
          // All ones if nobody visits the far end. A branch here is too random to predict.
          long alone = (visits[map.linkEnd(link)] - 1L) >> 63;
          long freed = worth[map.linkRoad(link)] & alone;
          unsensed[map.linkRoad(link)] = freed;
          lost += freed;
        }
        steps += map.degree(junction);
      }
    }
    if (path.length > 0) {
      started[path[0]]--;
    }
    gain -= lost;
    return lost;
  }

  /** What only this path senses. */
  public long loss(int[] path) {
    remove(path);
    return add(path);
  }
}
