package io.freshspot.load;

import static org.assertj.core.api.Assertions.assertThat;

import io.freshspot.bench.GeneratedCity;
import io.freshspot.city.City;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadValues;
import io.freshspot.city.Sharing;
import io.freshspot.load.SelectionWatch.SeenSelection;
import io.freshspot.select.Algorithm;
import io.freshspot.select.Goal;
import io.freshspot.select.Selector;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** What the core computes for the metro in each state that the benchmark puts it in. */
final class MetroAnswers {
  static final double OTHER_WEIGHT = 3;

  /** Accepts the selections of one state of the city. */
  record RightSelection(int users, double baseline) implements Predicate<SeenSelection> {
    RightSelection(RoadValues values) {
      this(values.users(), values.baseline());
    }

    @Override
    public boolean test(SeenSelection selection) {
      return selection.users() == users && selection.baseline() == baseline;
    }
  }

  final GeneratedCity metro;

  /** The road that changes. Somebody stands at it, and both its ends have other roads. */
  final int road;

  final RightSelection loaded;
  final RightSelection closed;
  final RightSelection reweighted;

  /** With one and with two new users at junction 0. */
  final List<RightSelection> withNewUsers = new ArrayList<>();

  private double coldRound = Double.POSITIVE_INFINITY;

  MetroAnswers(GeneratedCity metro) {
    this.metro = metro;
    RoadMap map = metro.map();
    road =
        IntStream.range(0, metro.userCount())
            .map(user -> map.linkRoad(map.firstLink(metro.junctionOf(user))))
            .filter(r -> map.degree(map.from(r)) > 1 && map.degree(map.to(r)) > 1)
            .findFirst()
            .orElseThrow();
    closed = solve(cityWith(OptionalDouble.empty()));
    reweighted = solve(cityWith(OptionalDouble.of(OTHER_WEIGHT)));
    City city = metro.toCity(Sharing.DEFAULT);
    loaded = solve(city);
    assertThat(List.of(loaded, closed, reweighted)).doesNotHaveDuplicates();
    for (int user = 0; user < 2; user++) {
      city.place(newUser(user), 0);
      withNewUsers.add(new RightSelection(city.values()));
    }
  }

  static String newUser(int number) {
    return "new" + number;
  }

  /**
   * The seconds to count every road value and select, at best, since the first runs are not
   * compiled.
   */
  double coldRound() {
    return coldRound;
  }

  private RightSelection solve(City city) {
    Instant start = Timing.now();
    RoadValues values = city.values();
    new Selector().select(city, new Goal(MetroLoad.K, 0, 1, Algorithm.BEST, 0), List.of());
    coldRound = Math.min(coldRound, Timing.seconds(start, Timing.now()));
    return new RightSelection(values);
  }

  /** The metro with another weight for the road, or without the road. */
  private City cityWith(OptionalDouble weight) {
    RoadMap map = metro.map();
    RoadMap.Builder builder = RoadMap.builder();
    for (int r = 0; r < map.roadCount(); r++) {
      if (r != road || weight.isPresent()) {
        builder.road(
            map.junction(map.from(r)),
            map.junction(map.to(r)),
            r == road ? weight.getAsDouble() : map.weight(r));
      }
    }
    City city = new City(builder.build(), Sharing.DEFAULT);
    for (int user = 0; user < metro.userCount(); user++) {
      city.place(
          GeneratedCity.user(user), city.map().find(map.junction(metro.junctionOf(user)).id()));
    }
    metro.forEachFriendship(city::befriend);
    return city;
  }
}
