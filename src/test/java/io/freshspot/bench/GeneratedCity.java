package io.freshspot.bench;

import io.freshspot.city.City;
import io.freshspot.city.Interests;
import io.freshspot.city.Junction;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadName;
import io.freshspot.city.Sharing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * A seeded city: a street grid with gaps and a few diagonals, users crowded round eight centres,
 * and heavy-tailed friendships. Junctions lie about 100 m apart, north-east of 45° N, 7° E.
 */
public final class GeneratedCity {
  private static final int CENTRES = 8;
  private static final int INTERESTS = 20;

  private final int side;
  private final boolean extras;
  private final long seed;
  private final RoadMap map;
  private final double[] centres;
  private final int[] junctionOfUser;

  /** Each is two user numbers, the smaller in the high half. */
  private final long[] friendships;

  /** 25,600 junctions, 100,000 users and 1 million friendships. */
  public static GeneratedCity town() {
    return new GeneratedCity(160, 100_000, 20, false, 1);
  }

  /** 250,000 junctions, 1 million users and 10 million friendships. */
  public static GeneratedCity metro() {
    return new GeneratedCity(500, 1_000_000, 20, false, 1);
  }

  /**
   * Generates a city.
   *
   * @param side junctions along one side
   * @param friends the mean number of friends
   * @param extras whether roads have weights, and every third user has interests
   */
  public GeneratedCity(int side, int users, double friends, boolean extras, long seed) {
    this.side = side;
    this.extras = extras;
    this.seed = seed;
    Random random = new Random(seed);
    map = streets(random);
    centres = random.doubles(2 * CENTRES, 0, side).toArray();
    junctionOfUser = IntStream.range(0, users).map(user -> randomJunction(random)).toArray();
    friendships = friendships(random, users, (int) (users * friends / 2));
  }

  private RoadMap streets(Random random) {
    RoadMap.Builder builder = RoadMap.builder();
    for (int row = 0; row < side; row++) {
      for (int column = 0; column < side; column++) {
        for (int[] step : new int[][] {{0, 1, 85}, {1, 0, 85}, {1, 1, 5}}) {
          if (row + step[0] < side && column + step[1] < side && random.nextInt(100) < step[2]) {
            Junction end = junction(row + step[0], column + step[1]);
            builder.road(junction(row, column), end, extras ? 1 + random.nextInt(5) : 1);
          }
        }
      }
    }
    return builder.build();
  }

  private Junction junction(int row, int column) {
    return new Junction("n" + (row * side + column), 45 + 0.0009 * row, 7 + 0.00127 * column);
  }

  private static long[] friendships(Random random, int users, int count) {
    double[] pull = random.doubles(users).map(u -> StrictMath.pow(1 - u, -1 / 1.8)).toArray();
    for (int user = 1; user < users; user++) {
      pull[user] += pull[user - 1];
    }
    long[] pairs = new long[count];
    for (int i = 0; i < count; i++) {
      int a = draw(random, pull);
      int b = draw(random, pull);
      pairs[i] = ((long) Math.min(a, b) << 32) | Math.max(a, b);
    }
    Arrays.sort(pairs);
    return IntStream.range(0, count)
        .filter(i -> (pairs[i] >>> 32) != (int) pairs[i] && (i == 0 || pairs[i] != pairs[i - 1]))
        .mapToLong(i -> pairs[i])
        .toArray();
  }

  private static int draw(Random random, double[] runningTotal) {
    double mark = random.nextDouble() * runningTotal[runningTotal.length - 1];
    int found = Arrays.binarySearch(runningTotal, mark);
    return found < 0 ? -found - 1 : found;
  }

  /** A junction of the map, drawn as the users' own were. */
  public int randomJunction(Random random) {
    int junction = RoadMap.NONE;
    while (junction == RoadMap.NONE) {
      int centre = 2 * random.nextInt(CENTRES);
      int row = Math.floorMod((int) (centres[centre] + random.nextGaussian() * side / 8), side);
      int column =
          Math.floorMod((int) (centres[centre + 1] + random.nextGaussian() * side / 8), side);
      junction = map.find(junction(row, column).id());
    }
    return junction;
  }

  public RoadMap map() {
    return map;
  }

  public int userCount() {
    return junctionOfUser.length;
  }

  /** The id of the user with this number. */
  public static String user(int number) {
    return "u" + number;
  }

  /** The junction where the user with this number starts out. */
  public int junctionOf(int user) {
    return junctionOfUser[user];
  }

  /** Hands over the ids of each pair of friends, once. */
  public void forEachFriendship(BiConsumer<String, String> action) {
    for (long pair : friendships) {
      action.accept(user((int) (pair >>> 32)), user((int) pair));
    }
  }

  /** A new city whose road values have not been counted yet. */
  public City toCity(Sharing sharing) {
    City city = new City(map, sharing);
    Random random = new Random(seed + 1);
    for (int user = 0; user < userCount(); user++) {
      if (extras && user % 3 == 0) {
        List<RoadName> roads =
            random.ints(INTERESTS, 0, map.roadCount()).mapToObj(this::name).toList();
        city.setProfile(user(user), true, new Interests(roads, List.of()));
      }
      city.place(user(user), junctionOfUser[user]);
    }
    forEachFriendship(city::befriend);
    return city;
  }

  /** Writes the city, without interests, as a city folder. */
  public void writeTo(Path folder) throws IOException {
    StringBuilder roads = new StringBuilder("from,to,weight\n");
    for (int road = 0; road < map.roadCount(); road++) {
      roads.append(name(road).from() + "," + name(road).to() + "," + map.weight(road) + "\n");
    }
    StringBuilder users = new StringBuilder("user,node\n");
    for (int user = 0; user < userCount(); user++) {
      users.append(user(user) + "," + map.junction(junctionOf(user)).id() + "\n");
    }
    StringBuilder friends = new StringBuilder("user,friend\n");
    forEachFriendship((user, friend) -> friends.append(user + "," + friend + "\n"));
    Files.writeString(folder.resolve("roads.csv"), roads);
    Files.writeString(folder.resolve("users.csv"), users);
    Files.writeString(folder.resolve("friendships.csv"), friends);
  }

  private RoadName name(int road) {
    return new RoadName(map.junction(map.from(road)).id(), map.junction(map.to(road)).id());
  }
}
