package io.freshspot.bench;

import io.freshspot.city.Interests;
import io.freshspot.city.Junction;
import io.freshspot.city.LiveCity;
import io.freshspot.city.RoadChange;
import io.freshspot.city.RoadMap;
import io.freshspot.city.Sharing;
import io.freshspot.select.Algorithm;
import io.freshspot.select.Goal;
import io.freshspot.select.Hotspot;
import io.freshspot.select.Selector;
import io.freshspot.stream.index.RoadIndex;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Times what the service asks of the metro's {@link LiveCity}: a cold start, changes of one road,
 * rounds and a heavy profile. The argument {@code full} adds memory, chances, walks and nearby.
 */
public final class LiveReport {
  private static final int BATCH = 2000;

  private final GeneratedCity metro = GeneratedCity.metro();
  private final RoadMap source = metro.map();
  private final Random random = new Random(1);
  private final RoadIndex roads = new RoadIndex();
  private final Selector selector = new Selector();
  private final boolean full;
  private final LiveCity live;
  private List<Hotspot> hotspots = List.of();
  private long lastAsked;
  private long longestSlice;
  private long befriending;

  private LiveReport(boolean full) {
    this.full = full;
    live = new LiveCity(Sharing.DEFAULT.withNearby(full ? 1000 : 0), RoadMap::snap);
  }

  public static void main(String[] args) {
    LiveReport report = new LiveReport(List.of(args).contains("full"));
    report.start();
    report.runRounds();
    report.changeRoads();
    report.addProfiles();
  }

  /**
   * This thread's processor time, which other programs disturb less. It leaves the collector out.
   */
  private static long nanos() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }

  private void start() {
    time("check in", () -> IntStream.range(0, metro.userCount()).forEach(this::checkIn));
    List<String> users = new ArrayList<>();
    List<String> friends = new ArrayList<>();
    metro.forEachFriendship(
        (user, friend) -> {
          String last = users.isEmpty() ? "" : users.get(users.size() - 1);
          users.add(user.equals(last) ? last : user);
          friends.add(friend);
          if (users.size() == BATCH) {
            befriend(users, friends);
          }
        });
    befriend(users, friends);
    System.out.printf("%-24s %6d ms%n", "befriend", befriending / 1_000_000);
    time("put roads", () -> IntStream.range(0, source.roadCount()).forEach(r -> put(r, 1, false)));
    time("build the map", () -> live.setMap(roads.map()));
    time("build the tree", () -> live.junctionAt(45, 7));
    time("snap and count", this::catchUp);
  }

  private void befriend(List<String> users, List<String> friends) {
    long start = nanos();
    live.befriendAll(users, friends);
    befriending += nanos() - start;
    users.clear();
    friends.clear();
  }

  private void checkIn(int user) {
    checkIn(user, metro.junctionOf(user));
  }

  private void checkIn(int user, int junction) {
    Junction at = source.junction(junction);
    double lat = at.lat() + random.nextDouble(-4e-4, 4e-4);
    live.checkIn(GeneratedCity.user(user), 1, lat, at.lon() + random.nextDouble(-6e-4, 6e-4));
  }

  private void put(int road, double weight, boolean removed) {
    Junction from = source.junction(source.from(road));
    roads.put(new RoadChange(from, source.junction(source.to(road)), weight, removed, 1));
  }

  private void runRounds() {
    if (full) {
      live.setDefaultChance(0.5);
      for (int user = 0; user < 10_000; user++) {
        double chance = random.nextDouble();
        live.setChance(GeneratedCity.user(user), () -> chance);
      }
    }
    time("cold selection", this::select);
    for (int round = 0; round < 3; round++) {
      for (int i = 0; i < 100_000; i++) {
        checkIn(random.nextInt(metro.userCount()), metro.randomJunction(random));
      }
      time("100,000 moves", this::catchUp);
      time("warm selection", this::select);
    }
    System.gc();
    Runtime runtime = Runtime.getRuntime();
    System.out.printf(
        "heap, with the generator: %d MB%n", (runtime.totalMemory() - runtime.freeMemory()) >> 20);
  }

  private void select() {
    if (full) {
      double[] freshness = new double[live.city().map().roadCount()];
      new Random(2).ints(5000, 0, freshness.length).forEach(road -> freshness[road] = 0.5);
      live.setFreshness(freshness);
    }
    Goal goal = Goal.of(100, 3, Algorithm.BEST).withWalk(full ? 500 : 0);
    hotspots = selector.select(live.city(), goal, hotspots).hotspots();
  }

  private void changeRoads() {
    for (int i = 0; i < 4; i++) {
      changeRoads("a weight changes", () -> put(random.nextInt(source.roadCount()), 2, false));
      changeRoads("a road closes", () -> put(random.nextInt(source.roadCount()), 1, true));
      Junction at = source.junction(metro.randomJunction(random));
      Junction added = new Junction("added" + i, at.lat() + 3e-4, at.lon());
      changeRoads("a junction is added", () -> roads.put(new RoadChange(at, added, 1, false, 1)));
    }
    time("warm selection", this::select);
  }

  private void changeRoads(String name, Runnable change) {
    time(
        name,
        () -> {
          change.run();
          live.setMap(roads.map());
          catchUp();
        });
  }

  private void addProfiles() {
    for (int user = 0; user < 3; user++) {
      List<Interests.Circle> circles = new ArrayList<>();
      for (int i = 0; i < 100; i++) {
        circles.add(new Interests.Circle(44.8 + random.nextDouble(0.01), 7, 50_000));
      }
      live.setProfile(GeneratedCity.user(user), true, new Interests(List.of(), circles));
      time("100 circles of 50 km", this::catchUp);
    }
  }

  private void catchUp() {
    lastAsked = System.nanoTime();
    live.catchUp(0, this::noteSlice);
    noteSlice();
    live.city().values();
  }

  private boolean noteSlice() {
    long now = System.nanoTime();
    longestSlice = Math.max(longestSlice, now - lastAsked);
    lastAsked = now;
    return false;
  }

  private void time(String name, Runnable work) {
    longestSlice = 0;
    long start = nanos();
    work.run();
    System.out.printf(
        "%-24s %6d ms, longest slice %d ms%n",
        name, (nanos() - start) / 1_000_000, longestSlice / 1_000_000);
  }
}
