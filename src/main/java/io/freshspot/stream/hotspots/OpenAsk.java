package io.freshspot.stream.hotspots;

import io.freshspot.city.Geo;
import io.freshspot.city.Junction;
import io.freshspot.city.RoadDetails;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadName;
import io.freshspot.stream.messages.TimedPosition;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A request that a user walk one fixed path, until it ends.
 *
 * @param order sorts the open asks of a region by when they were made
 * @param roads the road from each junction of the path to the next, as it was when she was asked
 * @param reached the index in the path of the furthest junction that she has come to
 */
public record OpenAsk(
    String id,
    String user,
    long order,
    long askedAt,
    long deadline,
    List<Junction> path,
    List<RoadDetails> roads,
    int reached) {
  /** Allows for a phone whose clock is slow. */
  private static final long EARLY_MILLIS = Duration.ofMinutes(1).toMillis();

  /** How near a junction of the path a check-in counts even if it snaps to another. */
  private static final double NEAR_METERS = 50;

  public OpenAsk {
    path = List.copyOf(path);
    roads = List.copyOf(roads);
  }

  /** What is left of the path, from the junction that she has reached. */
  public List<Junction> ahead() {
    return path.subList(reached, path.size());
  }

  /**
   * The index of the junction at which a check-in is on the path, if it is.
   *
   * @param snapped the id of the junction that it snaps to, if any
   */
  OptionalInt indexOf(TimedPosition position, @Nullable String snapped) {
    if (position.time() < askedAt - EARLY_MILLIS || position.time() > deadline) {
      return OptionalInt.empty();
    }
    OptionalInt nearest = OptionalInt.empty();
    double least = Math.nextUp(NEAR_METERS);
    for (int i = reached; i < path.size(); i++) {
      Junction junction = path.get(i);
      if (junction.id().equals(snapped)) {
        return OptionalInt.of(i);
      }
      double meters = Geo.meters(position.lat(), position.lon(), junction.lat(), junction.lon());
      if (meters < least) {
        least = meters;
        nearest = OptionalInt.of(i);
      }
    }
    return nearest;
  }

  /** Getting further never brings the deadline nearer, even by a check-in dated before the ask. */
  OpenAsk advancedTo(int index, long newDeadline) {
    return new OpenAsk(
        id, user, order, askedAt, Math.max(deadline, newDeadline), path, roads, index);
  }

  /** Whether every junction and road that is left of the path is on this map. */
  boolean canGoOn(RoadMap map) {
    int[] junctions = ahead().stream().mapToInt(junction -> map.find(junction.id())).toArray();
    return junctions[0] != RoadMap.NONE
        && IntStream.range(1, junctions.length)
            .allMatch(i -> map.roadBetween(junctions[i - 1], junctions[i]) != RoadMap.NONE);
  }

  boolean leadsAlong(RoadName road) {
    return PathRoads.leadsAlongAny(ahead(), Set.of(road));
  }

  /** The moment itself, or the nearest one at which the ask was open. */
  long whileOpen(long time) {
    return Math.max(askedAt, Math.min(time, deadline));
  }
}
