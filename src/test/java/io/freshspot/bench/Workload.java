package io.freshspot.bench;

import io.freshspot.city.City;
import io.freshspot.city.Sharing;
import io.freshspot.files.FriendshipFile;
import io.freshspot.files.Source;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Supplier;

/** The cities of the core benchmarks. Each is built once, as the metro takes a while. */
public enum Workload {
  SMALL(() -> new GeneratedCity(21, 300, 20, false, 1).toCity(Sharing.DEFAULT)),
  TOWN(() -> GeneratedCity.town().toCity(Sharing.DEFAULT)),

  /** The town, whose users want the roads within 1,000 m. */
  NEARBY_TOWN(() -> GeneratedCity.town().toCity(Sharing.DEFAULT.withNearby(1000))),
  METRO(() -> GeneratedCity.metro().toCity(Sharing.DEFAULT)),

  /** The real Brightkite friendships, with their users scattered over the town's streets. */
  BRIGHTKITE(Workload::brightkite);

  /** The folder of real data and the referee, which some benchmarks need. */
  static final Path SHARED = Path.of(System.getProperty("freshspot.shared", "../shared"));

  static final Path BRIGHTKITE_FILE = SHARED.resolve("data/formats/loc-brightkite_edges.txt.gz");

  private static final int BRIGHTKITE_USERS = 58_228;
  private static final Map<Workload, City> BUILT = new EnumMap<>(Workload.class);

  @SuppressWarnings("ImmutableEnumChecker") // The recipes hold no state.
  private final Supplier<City> recipe;

  Workload(Supplier<City> recipe) {
    this.recipe = recipe;
  }

  City city() {
    return BUILT.computeIfAbsent(this, workload -> recipe.get());
  }

  private static City brightkite() {
    City city = new GeneratedCity(160, BRIGHTKITE_USERS, 0, false, 1).toCity(Sharing.DEFAULT);
    FriendshipFile.read(
        Source.of(BRIGHTKITE_FILE), row -> city.befriend("u" + row.user(), "u" + row.friend()));
    return city;
  }
}
