package io.freshspot.files;

import io.freshspot.city.RoadMap;
import java.util.Optional;

/** Watches check-ins go by, to tell afterwards if none of them was on the map, and why. */
public final class Landing {
  /** Where check-ins ought to lie. */
  public interface Area {
    boolean contains(double lat, double lon);
  }

  private final Area area;
  private long missed;
  private long swapped;
  private boolean landed;

  public Landing(Area area) {
    this.area = area;
  }

  /** Takes a check-in to be on the map if it snaps to a junction. */
  public Landing(RoadMap map) {
    this((lat, lon) -> map.snap(lat, lon) != RoadMap.NONE);
  }

  /** Looks at a check-in. Once one has landed, this costs nothing. */
  public void add(CheckInRow checkIn) {
    landed = landed || area.contains(checkIn.lat(), checkIn.lon());
    if (!landed) {
      missed++;
      if (Math.abs(checkIn.lon()) <= 90 && area.contains(checkIn.lon(), checkIn.lat())) {
        swapped++;
      }
    }
  }

  /** A one-line message if there were check-ins and none of them landed. */
  public Optional<String> problem() {
    if (landed || missed == 0) {
      return Optional.empty();
    }
    String nothing = "none of the " + missed + " check-ins lands on the map";
    return Optional.of(
        swapped == 0
            ? nothing + "; is it a map of the same place?"
            : nothing
                + ", but "
                + swapped
                + " would with latitude and longitude swapped;"
                + " say which is which with --columns lat=COLUMN,lon=COLUMN");
  }
}
