package io.freshspot.select.bound;

import io.freshspot.city.RoadMap;
import io.freshspot.select.paths.Problem;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A round's multipliers, as shares of each road's worth, so that they fit the next round too. */
public final class Prices {
  /** Every road at its full worth. */
  public static final Prices NONE = new Prices(null, new int[0], new float[0]);

  private final @Nullable RoadMap map;
  private final int[] roads;
  private final float[] shares;

  Prices(@Nullable RoadMap map, int[] roads, float[] shares) {
    this.map = map;
    this.roads = roads;
    this.shares = shares;
  }

  /** Whether these are prices of this very map; another numbers its roads otherwise. */
  public boolean fit(RoadMap other) {
    return map == other;
  }

  /** The same prices for those of the roads that are on another map, or none if most are not. */
  public Prices movedTo(RoadMap other) {
    RoadMap old = map;
    if (old == null || fit(other)) {
      return this;
    }
    int[] keptRoads = new int[roads.length];
    float[] keptShares = new float[roads.length];
    int kept = 0;
    for (int i = 0; i < roads.length; i++) {
      int from = other.find(old.junction(old.from(roads[i])).id());
      int road = other.roadBetween(from, other.find(old.junction(old.to(roads[i])).id()));
      if (road != RoadMap.NONE) {
        keptRoads[kept] = road;
        keptShares[kept++] = shares[i];
      }
    }
    return 2 * kept <= roads.length
        ? NONE
        : new Prices(other, Arrays.copyOf(keptRoads, kept), Arrays.copyOf(keptShares, kept));
  }

  /** A price for every road, from 0 to its worth. */
  long[] applyTo(Problem problem) {
    long[] price = problem.worth().clone();
    if (fit(problem.map())) {
      for (int i = 0; i < roads.length; i++) {
        price[roads[i]] = (long) (price[roads[i]] * (double) shares[i]);
      }
    }
    return price;
  }
}
