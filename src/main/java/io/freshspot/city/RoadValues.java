package io.freshspot.city;

import org.jspecify.annotations.Nullable;

/** What broadcasting each road would add to a city's welfare, at one moment. Immutable. */
public final class RoadValues {
  private final RoadMap map;
  private final int users;
  private final double baseline;
  private final double[] worth;
  private final @Nullable Memory memory;

  @SuppressWarnings("ArrayRecordComponent") // Never compared for equality.
  private record Memory(RoadValues without, double[] freshness, double gain) {}

  RoadValues(RoadMap map, int users, double baseline, double[] worth) {
    this(map, users, baseline, worth, null);
  }

  private RoadValues(
      RoadMap map, int users, double baseline, double[] worth, @Nullable Memory memory) {
    this.map = map;
    this.users = users;
    this.baseline = baseline;
    this.worth = worth;
    this.memory = memory;
  }

  RoadValues withMemory(double[] worthLeft, double[] freshness, double freshGain) {
    return new RoadValues(
        map, users, baseline + freshGain, worthLeft, new Memory(this, freshness, freshGain));
  }

  /** The values as if no road had ever been told. */
  public RoadValues withoutMemory() {
    return memory == null ? this : memory.without;
  }

  /** Whether the city remembers what was told, even if nothing has been yet. */
  public boolean hasMemory() {
    return memory != null;
  }

  /** From 1 for a road that was just told, to 0 for one that nobody remembers. */
  public double freshness(int road) {
    return memory == null ? 0 : memory.freshness[road];
  }

  /** The part of the baseline that is remembered from earlier broadcasts. */
  public double freshGain() {
    return memory == null ? 0 : memory.gain;
  }

  public RoadMap map() {
    return map;
  }

  /** How many users are present. */
  public int users() {
    return users;
  }

  /** The welfare with no hotspots, including what is remembered. */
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
