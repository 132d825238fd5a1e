package io.freshspot.bench;

import io.freshspot.city.City;
import io.freshspot.city.ColdCity;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadName;
import io.freshspot.paper.MatrixGreedy;
import io.freshspot.select.Algorithm;
import io.freshspot.select.Goal;
import io.freshspot.select.Hotspot;
import io.freshspot.select.Selection;
import io.freshspot.select.Selector;
import io.freshspot.stream.hotspots.PathRoads;
import io.freshspot.stream.hotspots.RoadMemory;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Road values and selection, without Kafka. {@link CoreReport} runs these and compares them. */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class CoreBenchmark {
  static final int K = 100;
  static final int SMALL_K = 20;
  static final int FEW_FREE = 5;
  static final int MOVES = 1000;
  static final int POPULAR_FRIENDS = 200_000;

  /** A city with no road values yet. */
  @State(Scope.Benchmark)
  public static class Cold {
    @Param("TOWN")
    public Workload workload;

    @Param("0")
    public int hops;

    @Setup(Level.Iteration)
    public void forget() {
      ColdCity.forgetValues(workload.city());
    }
  }

  /** A city in mid-run, with its last selection. */
  @State(Scope.Benchmark)
  public static class Warm {
    /** The least share of the bound that any warm selection has reached. */
    static double leastCertified = 1;

    @Param("METRO")
    public Workload workload;

    private final Random random = new Random(1);
    private final Selector selector = new Selector();
    private final Goal goal = Goal.of(K, 0, Algorithm.BEST);
    private City city;
    private Selection last;
    private int users;

    @Setup
    public void start() {
      city = workload.city();
      last = selector.select(city, goal, List.of());
      users = last.users();
    }

    String anyUser() {
      return GeneratedCity.user(random.nextInt(users));
    }

    /** To where somebody else stands, so that the crowds keep their shape. */
    void move(String user) {
      city.place(user, city.junctionOf(anyUser()));
    }

    void moveMany() {
      for (int move = 0; move < MOVES; move++) {
        move(anyUser());
      }
    }

    Selection round() {
      last = selector.select(city, goal, last.hotspots());
      leastCertified = Math.min(leastCertified, last.certified());
      return last;
    }
  }

  /** A city in mid-run with memory and asks on. */
  @State(Scope.Benchmark)
  public static class Asking {
    private static final int OWN_CHANCES = 50_000;
    private static final double DEFAULT_CHANCE = 0.3;
    private static final double SHARE_TOLD = 1 / 3.0;
    private static final int HALF_LIFE_MILLIS = 1_000_000;
    private static final int ROUND_MILLIS = 1000;

    private final Random random = new Random(2);
    private final Selector selector = new Selector();
    private final Goal goal = Goal.of(K, 0, Algorithm.BEST);
    private final List<String> withOwnChance = new ArrayList<>();
    private City city;
    private final RoadMemory memory = new RoadMemory();
    private long now;
    private List<Hotspot> open;

    @Setup
    public void start(Warm warm) {
      city = warm.city;
      city.setDefaultChance(DEFAULT_CHANCE);
      for (int i = 0; i < OWN_CHANCES; i++) {
        int ended = 1 + random.nextInt(9);
        int done = random.nextInt(ended + 1);
        withOwnChance.add(warm.anyUser());
        city.setChance(withOwnChance.get(i), () -> (done + DEFAULT_CHANCE) / (ended + 1));
      }
      RoadMap map = city.map();
      for (int road = 0; road < map.roadCount(); road++) {
        if (random.nextDouble() < SHARE_TOLD) {
          memory.tell(
              new RoadName(map.junction(map.from(road)).id(), map.junction(map.to(road)).id()),
              -random.nextInt(3 * HALF_LIFE_MILLIS));
        }
      }
      city.setFreshness(memory.freshness(map, now, HALF_LIFE_MILLIS));
      open = selector.fill(city, goal, List.of()).hotspots();
    }

    /** The city is shared with the other benchmarks. */
    @TearDown
    public void turnOff() {
      withOwnChance.forEach(user -> city.setChance(user, null));
      city.setDefaultChance(1);
      city.setFreshness(null);
    }

    /**
     * Every road fades, the oldest asks are done and tell their roads, and their places are filled.
     */
    Selection round(int done) {
      now += ROUND_MILLIS;
      RoadMap map = city.map();
      for (Hotspot ask : open.subList(0, done)) {
        PathRoads.names(map, ask.path()).forEach(road -> memory.tell(road, now));
      }
      city.setFreshness(memory.freshness(map, now, HALF_LIFE_MILLIS));
      Selection selection = selector.fill(city, goal, open.subList(done, open.size()));
      open = selection.hotspots();
      return selection;
    }
  }

  /** One user of the metro with very many friends. */
  @State(Scope.Benchmark)
  public static class Popular {
    private static final String USER = "popular";

    @Setup
    public void befriend() {
      for (int friend = 0; friend < POPULAR_FRIENDS; friend++) {
        Workload.METRO.city().befriend(USER, GeneratedCity.user(friend));
      }
    }

    @TearDown
    public void leave() {
      Workload.METRO.city().place(USER, RoadMap.NONE);
    }
  }

  @Benchmark
  public Selection cold(Cold state) {
    return select(state.workload, Goal.of(K, state.hops, Algorithm.BEST));
  }

  @Benchmark
  public Selection warm(Warm state) {
    state.moveMany();
    return state.round();
  }

  @Benchmark
  public Selection fewFree(Warm state, Asking asking) {
    state.moveMany();
    return asking.round(FEW_FREE);
  }

  @Benchmark
  public Selection allFree(Warm state, Asking asking) {
    state.moveMany();
    return asking.round(K);
  }

  @Benchmark
  public Selection popular(Warm state, Popular popular) {
    state.move(Popular.USER);
    return state.round();
  }

  /** Includes the road values and the upper bound, which the matrix method does not give. */
  @Benchmark
  public Selection gus(Cold state) {
    return select(state.workload, Goal.of(SMALL_K, 0, Algorithm.GUS));
  }

  @Benchmark
  public List<String> matrix(Cold state) {
    return MatrixGreedy.pick(state.workload.city(), SMALL_K);
  }

  static Selection select(Workload workload, Goal goal) {
    return new Selector().select(workload.city(), goal, List.of());
  }
}
