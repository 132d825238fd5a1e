package io.freshspot.city;

/** A road named by its two ends. They are put in id order, so either order gives an equal name. */
public record RoadName(String from, String to) {
  public RoadName {
    if (Ids.ORDER.compare(from, to) > 0) {
      String first = to;
      to = from;
      from = first;
    }
  }
}
