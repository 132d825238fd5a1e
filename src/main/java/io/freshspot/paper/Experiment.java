package io.freshspot.paper;

import io.freshspot.city.City;
import io.freshspot.city.RoadMap;
import io.freshspot.select.Algorithm;
import io.freshspot.select.Goal;
import io.freshspot.select.Selection;
import io.freshspot.select.Selector;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The paper's experiment. Its ratios divide a welfare by the baseline plus the weight that greedy
 * set cover senses: with k users for ρ₁, and with hops × k for ρ₂. Neither divisor is a proven
 * bound, so a ratio may exceed 1.
 */
public final class Experiment {
  /**
   * The ratios for one k, in the order of the table's columns.
   *
   * @param standing ρ₁, for hotspots who stay where they are
   * @param walking ρ₂; without adjusted-gps and its guarantee where that does not apply
   */
  public record Row(int k, Map<Measure, Double> standing, Map<Measure, Double> walking) {}

  private final City city;
  private final int hops;

  /** An experiment whose walking hotspots go so many hops, at least 1. */
  public Experiment(City city, int hops) {
    this.city = city;
    this.hops = hops;
  }

  /** Refuses, with an {@link IllegalArgumentException} that names the limit, what cannot be run. */
  public static void requireWithinLimits(int k, int hops) {
    Goal goal = Goal.of(k, hops, Algorithm.BEST);
    if (goal.hops() < 1 || k * hops > Goal.MAX_K) {
      throw new IllegalArgumentException(
          "k * hops is " + k * hops + ", but the experiment's limit is 1 to " + Goal.MAX_K);
    }
  }

  public Row measure(int k) {
    return new Row(k, standing(k), walking(k));
  }

  private Map<Measure, Double> standing(int k) {
    Selection cover = select(k, 0, Algorithm.SET_COVER);
    Selection best = select(k, 0, Algorithm.BEST);
    double divisor = divisor(cover);
    Map<Measure, Double> ratios = new LinkedHashMap<>();
    ratios.put(Measure.GUS, ratio(select(k, 0, Algorithm.GUS).welfare(), divisor));
    ratios.put(Measure.SET_COVER, ratio(cover.welfare(), divisor));
    ratios.put(Measure.NO_BROADCAST, ratio(cover.baseline(), divisor));
    ratios.put(Measure.GUARANTEE, guarantee(k, best.users()));
    ratios.put(Measure.BEST, ratio(best.welfare(), divisor));
    ratios.put(Measure.CERTIFIED, best.certified());
    return ratios;
  }

  private Map<Measure, Double> walking(int k) {
    Selection best = select(k, hops, Algorithm.BEST);
    double divisor = divisor(select(hops * k, 0, Algorithm.SET_COVER));
    Map<Measure, Double> ratios = new LinkedHashMap<>();
    ratios.put(Measure.GPS, ratio(select(k, hops, Algorithm.GPS).welfare(), divisor));
    if (Algorithm.ADJUSTED_GPS.appliesTo(city)) {
      Selection adjusted = select(k, hops, Algorithm.ADJUSTED_GPS);
      ratios.put(Measure.ADJUSTED_GPS, ratio(adjusted.welfare(), divisor));
      ratios.put(Measure.GUARANTEE, guarantee(k, city.map().junctionCount()));
    }
    ratios.put(Measure.BEST, ratio(best.welfare(), divisor));
    ratios.put(Measure.CERTIFIED, best.certified());
    return ratios;
  }

  private Selection select(int k, int length, Algorithm algorithm) {
    return new Selector().select(city, Goal.of(k, length, algorithm), List.of());
  }

  private double divisor(Selection cover) {
    RoadMap map = city.map();
    BitSet sensed = new BitSet();
    cover.hotspots().stream()
        .mapToInt(hotspot -> city.junctionOf(hotspot.user()))
        .flatMap(junction -> IntStream.range(map.firstLink(junction), map.firstLink(junction + 1)))
        .forEach(link -> sensed.set(map.linkRoad(link)));
    double weight = sensed.stream().mapToDouble(map::weight).sum();
    return cover.baseline() + city.sharing().broadcast() * weight;
  }

  private static double ratio(double welfare, double divisor) {
    return divisor == 0 ? 1 : welfare / divisor;
  }

  /** The share of the best welfare that the paper proves, for a user at each of m junctions. */
  private static double guarantee(int k, int m) {
    return m <= 2 ? 1 : 1 - (m - 2.0) / m * Math.pow(1 - 1.0 / k, k);
  }
}
