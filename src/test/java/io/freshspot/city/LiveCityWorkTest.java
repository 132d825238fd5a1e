package io.freshspot.city;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.freshspot.bench.GeneratedCity;
import io.freshspot.testing.Seeds;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bounds the work of heavy cases in steps and snaps, and checks that the results stay the same. */
class LiveCityWorkTest {
  /** A slice's allowance, and some more for the piece of work that ends it. */
  private static final long MOST_STEPS_OF_A_SLICE = 1_500_000;

  private final GeneratedCity town = new GeneratedCity(60, 10_000, 10, false, 1);
  private int snaps;

  @ParameterizedTest(name = "nearbyMeters {0}")
  @ValueSource(ints = {0, 400})
  void aChangeOfOneRoadCostsASmallPartOfACount(int nearbyMeters) {
    Sharing sharing = new Sharing(1, 0.5, 0.75, 1, nearbyMeters);
    LiveCity live = liveTown(sharing, town.map());
    long whole = catchUp(live);
    RoadMap map = town.map();
    Junction busy = map.junction(town.junctionOf(1));
    Junction next = map.junction(map.linkEnd(map.firstLink(town.junctionOf(1))));
    Junction added = new Junction("added", busy.lat() + 1e-4, busy.lon());

    change(live, patch -> patch.road(busy, next, 7, RoadDetails.NONE));
    assertThat(catchUp(live)).as("steps for a weight").isZero();
    change(live, patch -> patch.removeRoad(new RoadName(busy.id(), next.id())));
    assertThat(catchUp(live)).as("steps for a closure").isZero();
    assertThat(snaps).isZero();
    change(live, patch -> patch.road(busy, added, 1, RoadDetails.NONE));
    assertThat(catchUp(live)).as("steps for a new junction").isBetween(1L, whole / 20);
    assertThat(snaps).isBetween(1, town.userCount() / 20);

    LiveCity fresh = liveTown(sharing, live.city().map());
    catchUp(fresh);
    assertThat(worths(live)).isEqualTo(worths(fresh));
  }

  @Test
  void countsAlikeAfterMostUsersMoveAndManyRoadsOpen() {
    Sharing sharing = Sharing.DEFAULT.withNearby(400);
    LiveCity changed = liveTown(sharing, town.map());
    catchUp(changed);
    LiveCity fresh = liveTown(sharing, town.map());
    for (LiveCity live : List.of(changed, fresh)) {
      Random random = new Random(2);
      Interests.Circle circle = new Interests.Circle(45.02, 7.03, 1500);
      live.setProfile("u1", true, new Interests(List.of(), List.of(circle)));
      for (int user = 0; user < town.userCount() / 2; user++) {
        Junction at = town.map().junction(town.randomJunction(random));
        live.checkIn(GeneratedCity.user(user), 2, at.lat(), at.lon());
      }
    }
    catchUp(changed);
    change(
        changed,
        patch -> {
          for (int j = 0; j < 1500; j++) {
            patch.road(town.map().junction(j), town.map().junction(j + 7), 2, RoadDetails.NONE);
          }
        });
    fresh.setMap(changed.city().map());
    catchUp(changed);
    catchUp(fresh);
    assertThat(worths(changed)).isEqualTo(worths(fresh));
  }

  @Test
  void aNewCellSnapsOnlyThoseWhoHadNone() {
    CellGrid grid = new CellGrid(9);
    LiveCity live =
        new LiveCity(
            Sharing.DEFAULT,
            new LiveCity.Snapper() {
              @Override
              public int snap(RoadMap map, double lat, double lon) {
                snaps++;
                return grid.snap(map, lat, lon);
              }

              @Override
              public boolean takesNearest() {
                return grid.takesNearest();
              }
            });
    for (int user = 0; user < 1000; user++) {
      live.checkIn("u" + user, 1, 45 + 1e-5 * user, 7);
      grid.add(grid.cellAt(45 + 1e-5 * user, 7));
    }
    live.checkIn("waiting", 1, 46, 7);
    live.setMap(grid.toMap());
    catchUp(live);
    snaps = 0;
    grid.add(grid.cellAt(46, 7));
    live.setMap(grid.toMap());
    catchUp(live);
    assertThat(snaps).isEqualTo(1);
    assertThat(live.city().values().users()).isEqualTo(1001);
    grid.remove(grid.cellAt(46, 7));
    live.setMap(grid.toMap());
    catchUp(live);
    assertThat(live.city().values().users()).isEqualTo(1000);
  }

  @Test
  void wideInterestsAreCountedInSlicesOfTheCatchUp() {
    LiveCity live = liveTown(Sharing.DEFAULT, town.map());
    catchUp(live);
    long before = live.city().steps();
    Random random = new Random(1);
    for (int user = 0; user < 200; user++) {
      List<Interests.Circle> circles = new ArrayList<>();
      for (int i = 0; i < 100; i++) {
        circles.add(new Interests.Circle(44.57 + random.nextDouble(0.002), 7.04, 50_000));
      }
      live.setProfile("u" + user, true, new Interests(List.of(), circles));
    }
    live.leave("u0");
    assertThat(live.city().steps()).isEqualTo(before);
    assertThat(catchUp(live)).isGreaterThan(2 * MOST_STEPS_OF_A_SLICE);
  }

  @Test
  void countsTheRoadsOfManyCirclesAsTheirDefinitionDoes() {
    RoadMap map = town.map();
    Seeds.check(
        5,
        random -> {
          List<Interests.Circle> circles = new ArrayList<>();
          for (int i = 0; i < 8; i++) {
            // Each rim passes exactly through a junction.
            Junction centre = map.junction(random.nextInt(map.junctionCount()));
            Junction rim = map.junction(random.nextInt(map.junctionCount()));
            if (i == 0 || Geo.meters(centre, rim) < 2500) {
              circles.add(
                  new Interests.Circle(centre.lat(), centre.lon(), Geo.meters(centre, rim)));
            }
          }
          City city = new City(map, new Sharing(0, 0, 0, 1));
          city.place("u", 0);
          city.setProfile("u", true, new Interests(List.of(), circles));
          for (int road = 0; road < map.roadCount(); road++) {
            boolean wanted =
                isInside(circles, map.junction(map.from(road)))
                    || isInside(circles, map.junction(map.to(road)));
            assertThat(city.wants("u", road)).isEqualTo(wanted);
            assertThat(city.values().worth(road)).isEqualTo(wanted ? 1 : 0);
          }
        });
  }

  private static boolean isInside(List<Interests.Circle> circles, Junction at) {
    return circles.stream()
        .anyMatch(c -> Geo.meters(c.lat(), c.lon(), at.lat(), at.lon()) <= c.radiusMeters());
  }

  @ParameterizedTest(name = "{0} friendships a user")
  @ValueSource(ints = {1, 20})
  void aCrowdedRoadCostsAFewPassesOverTheFriendshipsInSlices(int friendships) {
    int users = 60_000;
    Junction west = new Junction("west", 45, 7);
    Junction east = new Junction("east", 45, 7.01);
    Junction apart = new Junction("apart", 45, 7.02);
    LiveCity live = new LiveCity(new Sharing(3, 0.5, 1, 1), RoadMap::snap);
    live.setMap(RoadMap.builder().road(west, east, 1).junction(apart).build());
    Random random = new Random(1);
    for (int user = 0; user < users; user++) {
      live.checkIn("u" + user, 1, 45, 7 + 0.01 * (user % 3));
      for (int i = 0; i < friendships; i++) {
        live.befriend("u" + user, "u" + random.nextInt(users));
      }
    }
    assertThat(catchUp(live)).isLessThan(5L * users * (2 * friendships + 8));
  }

  @Test
  void befriendingInBatchesEqualsBefriendingOneByOne() {
    Seeds.check(
        5,
        random -> {
          // "Aa" and "BB" have the same hash code.
          List<String> ids =
              IntStream.range(0, 300).mapToObj(i -> (i % 2 == 0 ? "Aa" : "BB") + i / 2).toList();
          LiveCity batched = new LiveCity(Sharing.DEFAULT, (map, lat, lon) -> 0);
          City single = new City(town.map(), Sharing.DEFAULT);
          batched.setMap(town.map());
          for (int batch = 0; batch < 3; batch++) {
            List<String> users = random.ints(700, 0, 300).sorted().mapToObj(ids::get).toList();
            List<String> friends = random.ints(700, 0, 300).mapToObj(ids::get).toList();
            batched.befriendAll(users, friends);
            batched.befriendAll(friends, users);
            IntStream.range(0, 700).forEach(i -> single.befriend(users.get(i), friends.get(i)));
          }
          for (String id : ids) {
            batched.checkIn(id, 1, 45, 7);
            single.place(id, 0);
          }
          catchUp(batched);
          ids.forEach(
              id -> assertThat(batched.city().friendsOf(id)).isEqualTo(single.friendsOf(id)));
          assertThatIllegalArgumentException()
              .isThrownBy(() -> batched.befriendAll(ids, List.of()));
        });
  }

  private LiveCity liveTown(Sharing sharing, RoadMap map) {
    LiveCity live =
        new LiveCity(
            sharing,
            (current, lat, lon) -> {
              snaps++;
              return current.snap(lat, lon);
            });
    live.setMap(map);
    Random random = new Random(1);
    for (int user = 0; user < town.userCount(); user++) {
      Junction at = town.map().junction(town.junctionOf(user));
      live.checkIn(GeneratedCity.user(user), 1, at.lat() + random.nextDouble(3e-4), at.lon());
    }
    town.forEachFriendship(live::befriend);
    return live;
  }

  private void change(LiveCity live, Consumer<MapPatch> change) {
    MapPatch patch = new MapPatch(live.city().map());
    change.accept(patch);
    snaps = 0;
    live.setMap(patch.build());
  }

  /** Catches up in slices, none of which may be long, and returns the steps of all. */
  private static long catchUp(LiveCity live) {
    long start = live.city().steps();
    for (boolean done = false; !done; ) {
      long before = live.city().steps();
      done = live.catchUp(0, () -> true);
      assertThat(live.city().steps() - before).isLessThan(MOST_STEPS_OF_A_SLICE);
    }
    return live.city().steps() - start;
  }

  private static double[] worths(LiveCity live) {
    RoadValues values = live.city().values();
    return IntStream.range(0, values.map().roadCount()).mapToDouble(values::worth).toArray();
  }
}
