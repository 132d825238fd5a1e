package io.freshspot.stream.index;

import io.freshspot.city.Junction;
import io.freshspot.city.RoadChange;
import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A junction id, and the latest change of each road that names it. */
final class JunctionRoads {
  private RoadChange[] changes = new RoadChange[4];
  private int size;

  /** Where it lay when it was last placed, and before that where it was first said to. */
  private Junction place;

  private boolean inArea;

  JunctionRoads(Junction first) {
    place = first;
  }

  Junction place() {
    return place;
  }

  boolean isInArea() {
    return inArea;
  }

  int size() {
    return size;
  }

  RoadChange change(int index) {
    return changes[index];
  }

  /** An equal junction that shares as much as it can with the one already held. */
  Junction shared(Junction junction) {
    return junction.equals(place)
        ? place
        : new Junction(place.id(), junction.lat(), junction.lon());
  }

  /** The id at the other end of one of this junction's roads. */
  String farId(RoadChange change) {
    return change.from().id().equals(place.id()) ? change.to().id() : change.from().id();
  }

  /** The change of the road to another end. The shorter list is read, so a hub costs no more. */
  @Nullable RoadChange changeTo(JunctionRoads other) {
    if (other.size < size) {
      return other.changeTo(this);
    }
    int index = indexOf(other);
    return index < 0 ? null : changes[index];
  }

  private int indexOf(JunctionRoads other) {
    int index = size - 1;
    while (index >= 0 && !farId(changes[index]).equals(other.place.id())) {
      index--;
    }
    return index;
  }

  void add(RoadChange change) {
    if (size == changes.length) {
      changes = Arrays.copyOf(changes, 2 * size);
    }
    changes[size++] = change;
  }

  /** Removes the change of the road to another end, if there is one. */
  void remove(JunctionRoads other) {
    int index = indexOf(other);
    if (index >= 0) {
      changes[index] = changes[--size];
      Arrays.fill(changes, size, size + 1, null);
    }
  }

  /** Moves to where the latest change says, and tells whether that is somewhere else. */
  boolean settle(@Nullable Predicate<Junction> area) {
    Junction old = place;
    // Which change is the latest matters only where they disagree.
    if (isDisputed()) {
      RoadChange latest = changes[0];
      for (int i = 1; i < size; i++) {
        latest = changes[i].supersedes(latest) ? changes[i] : latest;
      }
      place = endOf(latest);
    }
    inArea = area == null || area.test(place);
    return !place.equals(old);
  }

  private boolean isDisputed() {
    for (int i = 0; i < size; i++) {
      if (!endOf(changes[i]).equals(place)) {
        return true;
      }
    }
    return false;
  }

  private Junction endOf(RoadChange change) {
    return change.to().id().equals(place.id()) ? change.to() : change.from();
  }
}
