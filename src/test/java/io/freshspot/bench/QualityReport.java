package io.freshspot.bench;

import io.freshspot.city.City;
import io.freshspot.city.Sharing;
import io.freshspot.select.Algorithm;
import io.freshspot.select.Goal;
import io.freshspot.select.Selection;
import io.freshspot.select.Selector;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * What {@code bin/benchmark quality} runs: certified shares on seeded cities of many shapes, with k
 * from 1 to about enough to sense the whole map. The figures are the same on every machine.
 */
public final class QualityReport {
  private static final int CITIES_PER_ROW = 50;
  private static final int[] SIDES = {5, 6, 8, 10, 12, 15, 20, 30, 50};
  private static final double[] USERS_PER_JUNCTION = {0.1, 0.3, 0.7, 1.5, 4};

  private QualityReport() {}

  public static void main(String[] args) {
    System.out.println("| hops | greedy, least | greedy, mean | `best`, least | `best`, mean |");
    for (int hops : new int[] {0, 1, 2, 3, 4, 6, 8}) {
      Random random = new Random(hops);
      DoubleSummaryStatistics greedy = new DoubleSummaryStatistics();
      DoubleSummaryStatistics best = new DoubleSummaryStatistics();
      for (int i = 0; i < CITIES_PER_ROW; i++) {
        City city = city(random);
        int enough = (int) (city.map().junctionCount() / (2 + 1.4 * hops));
        int k =
            1 + random.nextInt(Math.min(enough, Math.min(Goal.MAX_K, Goal.MAX_STOPS / (hops + 1))));
        greedy.accept(select(city, Goal.of(k, hops, Algorithm.GPS)).certified());
        best.accept(select(city, Goal.of(k, hops, Algorithm.BEST)).certified());
      }
      System.out.printf(
          Locale.ROOT,
          "| %d | %.3f | %.3f | %.3f | %.3f |%n",
          hops,
          greedy.getMin(),
          greedy.getAverage(),
          best.getMin(),
          best.getAverage());
    }
  }

  private static City city(Random random) {
    int side = SIDES[random.nextInt(SIDES.length)];
    double density = USERS_PER_JUNCTION[random.nextInt(USERS_PER_JUNCTION.length)];
    int users = Math.max(50, (int) (density * side * side));
    return new GeneratedCity(
            side, users, 2 + random.nextInt(19), random.nextBoolean(), random.nextLong())
        .toCity(new Sharing(1 + random.nextInt(2), 1, 1, 1));
  }

  private static Selection select(City city, Goal goal) {
    return new Selector().select(city, goal, List.of());
  }
}
