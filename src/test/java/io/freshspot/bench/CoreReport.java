package io.freshspot.bench;

import static io.freshspot.bench.CoreBenchmark.K;
import static io.freshspot.bench.CoreBenchmark.SMALL_K;
import static io.freshspot.bench.Workload.BRIGHTKITE;
import static io.freshspot.bench.Workload.METRO;
import static io.freshspot.bench.Workload.SMALL;
import static io.freshspot.bench.Workload.TOWN;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.freshspot.paper.MatrixGreedy;
import io.freshspot.select.Algorithm;
import io.freshspot.select.Goal;
import io.freshspot.select.Hotspot;
import io.freshspot.select.Selector;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** What {@code bin/benchmark core} runs: the core's benchmarks, as ratios of median times. */
public final class CoreReport {
  private static final int SOLVE_RUNS = 5;

  private CoreReport() {}

  public static void main(String[] args) throws Exception {
    if (List.of(args).contains("nearby")) {
      compareNearby();
      return;
    }
    compareWithMatrices();
    compareSizes();
    compareNearby();
    if (Files.exists(Workload.BRIGHTKITE_FILE)) {
      double cold = millis("cold", BRIGHTKITE, 0, 20);
      double walking = millis("cold", BRIGHTKITE, 3, 5);
      print("Brightkite, cold: %.1f ms, certified %.4f", cold, certified(BRIGHTKITE, 0));
      print("Brightkite, cold, hops 3: %.1f ms, certified %.4f", walking, certified(BRIGHTKITE, 3));
      print(
          "Brightkite, 1,000 moves and a warm selection: %.1f ms",
          millis("warm", BRIGHTKITE, 0, 40));
    } else {
      print("Brightkite: left out, as there is no %s", Workload.BRIGHTKITE_FILE);
    }
    compareWithReferee();
  }

  private static void compareWithMatrices() throws RunnerException {
    double matrix = millis("matrix", SMALL, 0, 2);
    double gus = millis("gus", SMALL, 0, 2000);
    List<String> picks =
        CoreBenchmark.select(SMALL, Goal.of(SMALL_K, 0, Algorithm.GUS)).hotspots().stream()
            .map(Hotspot::user)
            .toList();
    boolean same = picks.equals(MatrixGreedy.pick(SMALL.city(), SMALL_K));
    print(
        "gus against the matrix method: %.0fx faster (%.2f ms, %.0f ms), %s picks",
        matrix / gus, gus, matrix, same ? "the same" : "DIFFERENT");
  }

  private static void compareSizes() throws RunnerException {
    double townMegabytes = megabytes(TOWN);
    double metroMegabytes = megabytes(METRO);
    double town = millis("cold", TOWN, 0, 30);
    double metro = millis("cold", METRO, 0, 9);
    print("Metro against town, cold: %.1fx the time (%.0f ms, %.1f ms)", metro / town, metro, town);
    print(
        "Metro against town: %.1fx the memory (%.0f MB, %.1f MB)",
        metroMegabytes / townMegabytes, metroMegabytes, townMegabytes);
    double walking = millis("cold", METRO, 3, 5);
    print(
        "Metro, hops 3 against hops 0: %.2fx the time (%.0f ms), certified %.4f",
        walking / metro, walking, certified(METRO, 3));
    double warm = millis("warm", METRO, 0, 60);
    print(
        "Metro, 1,000 moves and a warm selection against cold: %.1f%% of the time (%.1f ms),"
            + " certified at least %.4f",
        100 * warm / metro, warm, CoreBenchmark.Warm.leastCertified);
    double fewFree = millis("fewFree", METRO, 0, 60);
    double allFree = millis("allFree", METRO, 0, 60);
    print(
        "Metro, a warm round with memory and asks against one without: %.2fx the time (%.1f ms) with"
            + " %d of %d places free, %.2fx (%.1f ms) with all free",
        fewFree / warm, fewFree, CoreBenchmark.FEW_FREE, K, allFree / warm, allFree);
    double popular = millis("popular", METRO, 0, 40);
    print(
        "Metro, a move by a user with 200,000 friends and a warm selection against cold: %.1f%% of"
            + " the time (%.1f ms)",
        100 * popular / metro, popular);
  }

  /** Twice each, as the second is compiled for both. */
  private static void compareNearby() throws RunnerException {
    millis("warm", TOWN, 0, 40);
    millis("warm", Workload.NEARBY_TOWN, 0, 40);
    double all = millis("warm", TOWN, 0, 100);
    double nearby = millis("warm", Workload.NEARBY_TOWN, 0, 100);
    print(
        "Town, 1,000 moves and a warm selection with nearbyMeters 1000 against without: %.1fx the time (%.1f ms, %.1f ms)",
        nearby / all, nearby, all);
  }

  private static void compareWithReferee() throws IOException, InterruptedException {
    Path folder = Files.createDirectories(Path.of("target", "benchmark-town"));
    GeneratedCity.town().writeTo(folder);
    List<Answer> runs = new ArrayList<>();
    for (int run = 0; run < SOLVE_RUNS; run++) {
      runs.add(ask(Path.of("bin", "freshspot"), "solve", folder));
    }
    runs.sort(Comparator.comparingDouble(Answer::seconds));
    Answer solve = runs.get(SOLVE_RUNS / 2);
    Path referee = Workload.SHARED.resolve("referee/referee");
    if (!Files.exists(referee)) {
      print("solve on the town: %.2f s; there is no %s to compare with", solve.seconds(), referee);
      return;
    }
    Answer exact = ask(referee, "optimum", folder);
    print(
        "solve on the town against an integer program: %.1fx faster (%.2f s, %.1f s), quality %.5f",
        exact.seconds() / solve.seconds(),
        solve.seconds(),
        exact.seconds(),
        solve.gain("welfare") / exact.gain("optimum"));
  }

  /** What a whole process printed, and how long it took. */
  private record Answer(JsonNode json, double seconds) {
    double gain(String welfare) {
      return json.get(welfare).doubleValue() - json.get("baseline").doubleValue();
    }
  }

  private static Answer ask(Path program, String command, Path folder)
      throws IOException, InterruptedException {
    Path log = folder.resolveSibling("benchmark-" + command + ".log");
    long start = System.nanoTime();
    Process process =
        new ProcessBuilder(program.toString(), command, folder.toString(), "--k=" + K)
            .redirectError(log.toFile())
            .start();
    byte[] printed = process.getInputStream().readAllBytes();
    if (process.waitFor() != 0) {
      throw new IOException(program + " failed: " + Files.readString(log));
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    return new Answer(new ObjectMapper().readTree(printed), seconds);
  }

  /**
   * Without a fork, so that all benchmarks share the cities. Half as many runs come first to warm
   * up.
   */
  private static double millis(String benchmark, Workload workload, int hops, int runs)
      throws RunnerException {
    return new Runner(
            new OptionsBuilder()
                .include("CoreBenchmark\\." + benchmark + "$")
                .param("workload", workload.name())
                .param("hops", String.valueOf(hops))
                .forks(0)
                .warmupIterations(runs / 2)
                .measurementIterations(runs)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build())
        .runSingle()
        .getPrimaryResult()
        .getStatistics()
        .getPercentile(50);
  }

  private static double certified(Workload workload, int hops) {
    return CoreBenchmark.select(workload, Goal.of(K, hops, Algorithm.BEST)).certified();
  }

  /** The heap that a city, its map, its values and its selector keep. It must not be built yet. */
  private static double megabytes(Workload workload) {
    long before = liveHeap();
    Selector selector = new Selector();
    selector.select(workload.city(), Goal.of(K, 0, Algorithm.BEST), List.of());
    try {
      return (liveHeap() - before) / 1e6;
    } finally {
      Reference.reachabilityFence(selector);
    }
  }

  private static long liveHeap() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not among the dependencies.
  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
