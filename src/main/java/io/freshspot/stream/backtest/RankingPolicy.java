package io.freshspot.stream.backtest;

import io.freshspot.city.City;
import io.freshspot.city.Junction;
import io.freshspot.city.RoadMap;
import io.freshspot.select.Goal;
import io.freshspot.select.Hotspot;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** What an app could do without optimising: ask the k users who rank first, along random paths. */
public final class RankingPolicy implements Policy {
  private record Ranked(String user, double rank) {}

  private final City city;
  private final Goal goal;
  private final ToDoubleFunction<String> rank;
  private final SplittableRandom random;

  /** The highest rank comes first, and on a tie the smaller id. */
  public RankingPolicy(
      City city, Goal goal, ToDoubleFunction<String> rank, SplittableRandom random) {
    this.city = city;
    this.goal = goal;
    this.rank = rank;
    this.random = random;
  }

  @Override
  public List<Hotspot> ask(long now) {
    return city.users().stream()
        .filter(city::isEligible)
        .map(user -> new Ranked(user, rank.applyAsDouble(user)))
        .sorted(Comparator.comparingDouble(Ranked::rank).reversed())
        .limit(goal.k())
        .map(ranked -> new Hotspot(ranked.user, 0, randomPath(city.junctionOf(ranked.user))))
        .toList();
  }

  /** Takes a random road to a junction not yet visited, for as long as one is within the limit. */
  private List<Junction> randomPath(int start) {
    RoadMap map = city.map();
    IntArrayList path = IntArrayList.of(start);
    double left = goal.walks() ? goal.walkMeters() : goal.hops();
    while (true) {
      int here = path.topInt();
      double most = left;
      int[] onward =
          IntStream.range(map.firstLink(here), map.firstLink(here + 1))
              .filter(link -> cost(link) <= most && !path.contains(map.linkEnd(link)))
              .toArray();
      if (onward.length == 0) {
        break;
      }
      int link = onward[random.nextInt(onward.length)];
      left -= cost(link);
      path.add(map.linkEnd(link));
    }
    return path.intStream().mapToObj(map::junction).toList();
  }

  private double cost(int link) {
    return goal.walks() ? city.map().meters(city.map().linkRoad(link)) : 1;
  }
}
