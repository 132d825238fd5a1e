package io.freshspot.city;

import static java.util.Comparator.comparing;
import static java.util.Comparator.comparingLong;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;

/** A road opened, replaced or closed at a moment. */
public record RoadChange(
    Junction from, Junction to, double weight, boolean removed, long time, RoadDetails details) {
  private static final Comparator<Junction> ENDS =
      comparing(Junction::id, Ids.ORDER)
          .thenComparingDouble(Junction::lat)
          .thenComparingDouble(Junction::lon);

  private static final Comparator<RoadChange> ORDER =
      comparingLong(RoadChange::time)
          .thenComparing(RoadChange::removed)
          .thenComparing(RoadChange::from, ENDS)
          .thenComparing(RoadChange::to, ENDS)
          .thenComparingDouble(RoadChange::weight)
          .thenComparing(RoadChange::details, RoadDetails.ORDER);

  /** A change of a straight road without a name. */
  public RoadChange(Junction from, Junction to, double weight, boolean removed, long time) {
    this(from, to, weight, removed, time, RoadDetails.NONE);
  }

  public RoadName name() {
    return new RoadName(from.id(), to.id());
  }

  /** The later change wins; on a tie a removal, and then the larger record field by field. */
  public boolean supersedes(RoadChange other) {
    return ORDER.compare(this, other) > 0;
  }

  /**
   * The map that the latest change of each road amounts to. A junction exists while it has an open
   * road, and lies where the latest change that names it says.
   */
  public static RoadMap toMap(Iterable<RoadChange> latestOfEachRoad) {
    Map<String, RoadChange> lastWord = new HashMap<>();
    for (RoadChange change : latestOfEachRoad) {
      lastWord.merge(change.from.id(), change, RoadChange::later);
      lastWord.merge(change.to.id(), change, RoadChange::later);
    }
    RoadMap.Builder map = RoadMap.builder();
    for (RoadChange change : latestOfEachRoad) {
      if (!change.removed) {
        String from = change.from.id();
        String to = change.to.id();
        map.road(
            lastWord.getOrDefault(from, change).end(from),
            lastWord.getOrDefault(to, change).end(to),
            change.weight,
            change.details);
      }
    }
    return map.build();
  }

  private static RoadChange later(RoadChange a, RoadChange b) {
    return b.supersedes(a) ? b : a;
  }

  private Junction end(String id) {
    return to.id().equals(id) ? to : from;
  }
}
