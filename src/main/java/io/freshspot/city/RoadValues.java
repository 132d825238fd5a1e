package io.freshspot.city;

/** What broadcasting each road would add to a city's welfare, at one moment. Immutable. */
public final class RoadValues {
  private final RoadMap map;
  private final int users;
  private final double baseline;
  private final double[] worth;

  RoadValues(RoadMap map, int users, double baseline, double[] worth) {
    this.map = map;
    this.users = users;
    this.baseline = baseline;
    this.worth = worth;
  }

  public RoadMap map() {
    return map;
  }

  /** How many users are present. */
  public int users() {
    return users;
  }

  /** The welfare with no hotspots. */
  public double baseline() {
    return baseline;
  }

  /**
   * The road's value summed over the users instead of averaged. With whole weights it is a whole
   * number, so sums are exact and ties are real ties.
   */
  public double worth(int road) {
    return worth[road];
  }

  /** What broadcasting the road adds to the welfare. */
  public double value(int road) {
    return users == 0 ? 0 : worth[road] / users;
  }
}
