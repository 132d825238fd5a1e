package io.freshspot.select.paths;

import io.freshspot.city.RoadMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * An area with its lengths rounded down to whole units. Junctions joined by roads of no unit form
 * one <em>site</em>, so that each <em>arc</em> from a site to another takes at least one. Nearly
 * every site is a single junction. A site's arcs are in the order of the sites that they lead to.
 */
final class WalkSites {
  private static final int SAMPLED_JUNCTIONS = 300;
  private static final int MOST_ARCS = 24;

  /** The share of the roads' length that rounding may lose, if fewer units are wanted. */
  private static final double FAIR_LOSS = 0.02;

  private final RoadMap map;
  private final PathLimit limit;
  private final long unit;
  private final long typicalRoad;
  private final int[] siteOf;
  private final IntArrayList members = new IntArrayList();
  private final IntArrayList firstMember = IntArrayList.of(0);
  private final int[] firstArc;
  private final int[] arcStart;
  private final int[] arcEnd;
  private final int[] arcUnits;

  WalkSites(RoadMap map, PathLimit limit, Neighbourhood area, int mostUnits) {
    this.map = map;
    this.limit = limit;
    long[] sample = sampleLengths(area.junctions());
    unit = chooseUnit(sample, mostUnits);
    typicalRoad = sample.length == 0 ? limit.allowance() : sample[sample.length / 2];
    siteOf = new int[map.junctionCount()];
    group(area.junctions());
    firstArc = new int[count() + 1];
    LongArrayList arcs = new LongArrayList();
    for (int site = 0; site < count(); site++) {
      addArcs(site, arcs);
      firstArc[site + 1] = arcs.size();
    }
    arcStart = new int[arcs.size()];
    for (int site = 0; site < count(); site++) {
      Arrays.fill(arcStart, firstArc[site], firstArc[site + 1], site);
    }
    arcEnd = arcs.longStream().mapToInt(arc -> (int) (arc >>> 32)).toArray();
    arcUnits = arcs.longStream().mapToInt(arc -> (int) arc).toArray();
  }

  /** Sorted, and without roads that are too long to walk. */
  private long[] sampleLengths(int[] junctions) {
    LongArrayList lengths = new LongArrayList();
    for (int i = 0; i < junctions.length; i += 1 + junctions.length / SAMPLED_JUNCTIONS) {
      int first = map.firstLink(junctions[i]);
      for (int link = first; link < first + Math.min(4, map.degree(junctions[i])); link++) {
        lengths.add(limit.cost(map.linkRoad(link)));
      }
    }
    return lengths.longStream().filter(length -> length <= limit.allowance()).sorted().toArray();
  }

  /**
   * The longest unit that loses little, or else the one that loses least. Where roads are alike, as
   * between cells, that is one which goes evenly into them.
   */
  private long chooseUnit(long[] lengths, int mostUnits) {
    long total = Arrays.stream(lengths).sum();
    long best = limit.allowance();
    long leastLoss = Long.MAX_VALUE;
    for (int units = 1; units <= mostUnits && leastLoss > FAIR_LOSS * total; units++) {
      // The shortest unit of which the allowance holds no more than so many.
      long candidate = limit.allowance() / (units + 1) + 1;
      long loss = 0;
      for (long length : lengths) {
        loss += length % candidate;
      }
      best = loss < leastLoss ? candidate : best;
      leastLoss = Math.min(leastLoss, loss);
    }
    return best;
  }

  private void group(int[] junctions) {
    int unassigned = RoadMap.NONE - 1;
    Arrays.fill(siteOf, RoadMap.NONE);
    Arrays.stream(junctions).forEach(junction -> siteOf[junction] = unassigned);
    for (int junction : junctions) {
      if (siteOf[junction] != unassigned) {
        continue;
      }
      int site = count();
      siteOf[junction] = site;
      members.add(junction);
      for (int next = members.size() - 1; next < members.size(); next++) {
        int member = members.getInt(next);
        for (int link = map.firstLink(member); link < map.firstLink(member + 1); link++) {
          if (siteOf[map.linkEnd(link)] == unassigned && limit.cost(map.linkRoad(link)) < unit) {
            siteOf[map.linkEnd(link)] = site;
            members.add(map.linkEnd(link));
          }
        }
      }
      firstMember.add(members.size());
    }
  }

  /** Each is its far site in the high half, and the units of its shortest road in the low. */
  private void addArcs(int site, LongArrayList arcs) {
    int first = arcs.size();
    forEachLink(
        site,
        link -> {
          int end = siteOf[map.linkEnd(link)];
          if (end != RoadMap.NONE && end != site) {
            arcs.add(((long) end << 32) | units(limit.cost(map.linkRoad(link))));
          }
        });
    long[] all = arcs.elements();
    Arrays.sort(all, first, arcs.size());
    int kept = first;
    for (int i = first; i < arcs.size(); i++) {
      if (i == first || all[i] >>> 32 != all[kept - 1] >>> 32) {
        all[kept++] = all[i];
      }
    }
    arcs.size(kept);
  }

  /** Hands over one link for each road that touches the site. */
  void forEachLink(int site, IntConsumer action) {
    for (int i = firstMember.getInt(site); i < firstMember.getInt(site + 1); i++) {
      int junction = members.getInt(i);
      for (int link = map.firstLink(junction); link < map.firstLink(junction + 1); link++) {
        if (siteOf[map.linkEnd(link)] != site || map.linkEnd(link) >= junction) {
          action.accept(link);
        }
      }
    }
  }

  /** The site itself and up to so many others within so many units by road, sorted by number. */
  int[] nearest(int site, int most, int mostUnits) {
    IntArrayList found = new IntArrayList();
    LongHeapPriorityQueue queue = new LongHeapPriorityQueue();
    queue.enqueue(site);
    while (!queue.isEmpty() && found.size() <= most) {
      long next = queue.dequeueLong();
      int at = (int) next;
      if (!found.contains(at)) {
        found.add(at);
        for (int arc = firstArc[at]; arc < firstArc[at + 1] && !isHub(at); arc++) {
          long units = (next >>> 32) + arcUnits[arc];
          if (units <= mostUnits) {
            queue.enqueue((units << 32) | arcEnd[arc]);
          }
        }
      }
    }
    found.sort(null);
    return found.toIntArray();
  }

  /** Whether a site has so many arcs that their pairs must not be listed. */
  boolean isHub(int site) {
    return firstArc[site + 1] - firstArc[site] > MOST_ARCS;
  }

  int count() {
    return firstMember.size() - 1;
  }

  /** {@link RoadMap#NONE} outside the area. */
  int siteOf(int junction) {
    return siteOf[junction];
  }

  boolean isSingle(int site) {
    return firstMember.getInt(site + 1) - firstMember.getInt(site) == 1;
  }

  /** A length in whole units, rounded down. */
  int units(long length) {
    return (int) (length / unit);
  }

  /** The median length of a road. */
  long typicalRoad() {
    return typicalRoad;
  }

  /** {@link #count} is allowed, and gives the number of arcs. */
  int firstArc(int site) {
    return firstArc[site];
  }

  int arcStart(int arc) {
    return arcStart[arc];
  }

  int arcEnd(int arc) {
    return arcEnd[arc];
  }

  int arcUnits(int arc) {
    return arcUnits[arc];
  }

  /** Negative if there is none. */
  int arcBetween(int site, int other) {
    return Arrays.binarySearch(arcEnd, firstArc[site], firstArc[site + 1], other);
  }
}
