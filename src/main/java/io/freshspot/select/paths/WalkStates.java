package io.freshspot.select.paths;

import io.freshspot.city.RoadMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The ng-path relaxation of simple paths (Baldacci, Mingozzi and Roberti), as a graph. A
 * <em>state</em> is a site and the sites that a walk remembers there: the one that it came from,
 * and those of its past that have stayed among the nearest few ever since. A <em>move</em> never
 * leads to a remembered junction, so a walk cannot circle a small block. Every simple path is such
 * a walk.
 *
 * <p>A simple path may come back to a site of several junctions, so a move may too, for no gain.
 * States are numbered by the fewest units in which a walk from the area's centres gets there.
 */
final class WalkStates {
  /**
   * About the size of a table of states by units. Large areas get fewer of each, down to a floor.
   */
  private static final int TABLE_SIZE = 3_000_000;

  private static final int LEAST_UNITS = 24;
  private static final int MOST_UNITS = 250;

  /** How many sites may be remembered: the first number for which the states fit is taken. */
  private static final int[] MEMORY_SIZES = {12, 7, 4, 0};

  /** How far away a site may be remembered, in typical roads. */
  private static final double MEMORY_REACH = 1.5;

  private static final int MOST_STATES_PER_LINK = 20;

  /** In a key: the site was remembered on arrival. */
  private static final long REVISIT = 1L << 31;

  private static final int STEPS_PER_MOVE = 25;

  private final WalkSites sites;
  private final int units;
  private final int memorySize;
  private final int memoryUnits;
  private final int[] @Nullable [] nearest;

  /**
   * By state. The low bits mark the remembered among the nearest sites. The high half is 1 + the
   * arc by which the walk came if that is not among them, or else minus the site.
   */
  private final LongArrayList keys = new LongArrayList();

  private final StateNumbers numbers;
  private final IntArrayList siteOf = new IntArrayList();
  private final int[] countWithin;
  private int[] firstMove = {};
  private int[] moveEnd = {};
  private int[] moveUnits = {};
  private long steps;

  private WalkStates(WalkSites sites, int units, int memorySize) {
    this.sites = sites;
    this.units = units;
    this.memorySize = memorySize;
    memoryUnits = sites.units((long) (sites.typicalRoad() * MEMORY_REACH));
    nearest = new int[sites.count()][];
    countWithin = new int[units + 1];
    numbers = new StateNumbers(sites.count(), sites.firstArc(sites.count()));
  }

  /** The finest states for walks from the area's centres that fit the table. */
  static WalkStates of(RoadMap map, PathLimit limit, Neighbourhood area) {
    long links = 1 + Arrays.stream(area.junctions()).mapToLong(map::degree).sum();
    int mostUnits = (int) Math.max(LEAST_UNITS, Math.min(MOST_UNITS, TABLE_SIZE / links));
    WalkSites sites = new WalkSites(map, limit, area, mostUnits);
    int units = sites.units(limit.allowance());
    int[] centres = Arrays.copyOf(area.junctions(), area.countWithin(0));
    long mostStates =
        Math.min(MOST_STATES_PER_LINK * links, 3L * TABLE_SIZE / Math.max(LEAST_UNITS, units));
    long wasted = links;
    for (int i = mostStates < 2 * links ? MEMORY_SIZES.length - 1 : 0; ; i++) {
      WalkStates states = new WalkStates(sites, units, MEMORY_SIZES[i]);
      if (states.explore(centres, MEMORY_SIZES[i] == 0 ? Long.MAX_VALUE : mostStates)) {
        states.steps += wasted;
        return states;
      }
      wasted += states.steps;
    }
  }

  /** Finds the states by Dial's algorithm, and tells whether there are at most so many. */
  private boolean explore(int[] centres, long mostStates) {
    LongArrayList[] arrivals = new LongArrayList[units + 1];
    Arrays.setAll(arrivals, used -> new LongArrayList());
    Arrays.stream(centres).forEach(centre -> arrivals[0].add(startKey(sites.siteOf(centre))));
    IntArrayList first = IntArrayList.of(0);
    LongArrayList ends = new LongArrayList();
    IntArrayList lengths = new IntArrayList();
    for (int used = 0; used <= units; used++) {
      for (int i = 0; i < arrivals[used].size(); i++) {
        long key = arrivals[used].getLong(i);
        if (!numbers.add(key, keys.size())) {
          continue;
        }
        int site = siteOfKey(key);
        keys.add(key);
        siteOf.add(site);
        for (int arc = sites.firstArc(site); arc < sites.firstArc(site + 1); arc++) {
          int end = sites.arcEnd(arc);
          boolean revisit = remembers(key, site, end);
          if (used + sites.arcUnits(arc) <= units && !(revisit && sites.isSingle(end))) {
            long next = keyAfter(key, site, end) | (revisit ? REVISIT : 0);
            arrivals[used + sites.arcUnits(arc)].add(next);
            ends.add(next);
            lengths.add(sites.arcUnits(arc));
            steps += STEPS_PER_MOVE;
          }
        }
        first.add(ends.size());
        if (keys.size() > mostStates) {
          return false;
        }
      }
      arrivals[used] = new LongArrayList();
      countWithin[used] = keys.size();
    }
    firstMove = first.toIntArray();
    moveEnd = ends.longStream().mapToInt(numbers::get).toArray();
    moveUnits = lengths.toIntArray();
    return true;
  }

  private static long startKey(int site) {
    return (long) -site << 32;
  }

  private int siteOfKey(long key) {
    int high = (int) (key >> 32);
    return high <= 0 ? -high : sites.arcEnd(high - 1);
  }

  private int[] nearest(int site) {
    if (nearest[site] == null) {
      nearest[site] = sites.nearest(site, memorySize, memoryUnits);
      steps += (long) Budget.HEAP_STEPS * nearest[site].length;
    }
    return nearest[site];
  }

  private boolean remembers(long key, int site, int other) {
    int high = (int) (key >> 32);
    if (high > 0 && sites.arcStart(high - 1) == other) {
      return true;
    }
    int bit = (int) key == 0 ? -1 : Arrays.binarySearch(nearest(site), other);
    return bit >= 0 && (key >>> bit & 1) == 1;
  }

  private long keyAfter(long key, int site, int end) {
    long memory = 0;
    boolean holdsLast = false;
    if (memorySize > 0) {
      int[] near = nearest(end);
      for (int bit = 0; bit < near.length; bit++) {
        holdsLast |= near[bit] == site;
        boolean kept = near[bit] == site || (near[bit] != end && remembers(key, site, near[bit]));
        memory |= kept ? 1L << bit : 0;
      }
    }
    return holdsLast || sites.isHub(end)
        ? startKey(end) | memory
        : ((1L + sites.arcBetween(site, end)) << 32) | memory;
  }

  WalkSites sites() {
    return sites;
  }

  /** The units of a whole walk. */
  int units() {
    return units;
  }

  /** The work that finding the states took. */
  long steps() {
    return steps;
  }

  int count() {
    return keys.size();
  }

  /** How many states a walk can reach within so many units. */
  int countWithin(int used) {
    return countWithin[used];
  }

  /** The state in which a walk from one of the centres begins. */
  int start(int junction) {
    return numbers.get(startKey(sites.siteOf(junction)));
  }

  int siteOf(int state) {
    return siteOf.getInt(state);
  }

  /** Whether the walk has counted the roads of this state's site before. */
  boolean isRevisit(int state) {
    return (keys.getLong(state) & REVISIT) != 0;
  }

  /** Whether the walk has counted the roads of another site before. */
  boolean remembers(int state, int site) {
    return site != RoadMap.NONE && remembers(keys.getLong(state), siteOf(state), site);
  }

  /** The state after a simple path has gone on to another site. */
  int after(int state, int site) {
    int low = firstMove[state];
    int high = firstMove[state + 1] - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (siteOf(moveEnd[middle]) < site) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return moveEnd[low];
  }

  /** By state, and one more. These three are to read only. */
  int[] firstMove() {
    return firstMove;
  }

  int[] moveEnd() {
    return moveEnd;
  }

  int[] moveUnits() {
    return moveUnits;
  }
}
