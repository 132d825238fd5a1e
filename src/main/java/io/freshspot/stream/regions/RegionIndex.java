package io.freshspot.stream.regions;

import static java.util.Objects.requireNonNullElse;

import io.freshspot.city.RoadChange;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadName;
import io.freshspot.stream.hotspots.CityLink;
import io.freshspot.stream.hotspots.RoundPlanner;
import io.freshspot.stream.index.AskArea;
import io.freshspot.stream.index.CityIndex;
import io.freshspot.stream.index.IndexChanges;
import io.freshspot.stream.index.IndexWorker;
import io.freshspot.stream.messages.RegionSettings;
import io.freshspot.stream.messages.TimedPosition;
import io.freshspot.stream.messages.UserProfile;
import io.freshspot.stream.messages.UserUpdate;
import io.freshspot.stream.runtime.RoundThreads;
import io.freshspot.stream.store.BinaryStore;
import io.freshspot.stream.store.EntryRun;
import io.freshspot.stream.store.SlicedScans;
import io.freshspot.stream.store.StoredFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a region's city in memory in step with the stores that are its truth. Every change goes to
 * the stores at once, and is queued for the city's worker.
 *
 * <p>The city is loaded in slices while changes keep coming. That is safe because an entry is read
 * and queued in one step, and indexing sets a state instead of adding to one.
 */
final class RegionIndex implements CityLink {
  private static final RoadMap NO_MAP = RoadMap.builder().build();

  private final RegionStore store;
  private final CityIndex city;
  private final RoundPlanner planner;
  private final IndexWorker worker;
  private final IndexChanges changes;
  private final @Nullable RegionCells cells;
  private final LongSupplier clock;
  private final SlicedScans loading = new SlicedScans();

  /**
   * @param warm the city as a standby has kept it, if one has
   */
  RegionIndex(
      RegionStore store,
      RegionSettings settings,
      @Nullable CityIndex warm,
      RoundThreads threads,
      LongSupplier clock) {
    this.store = store;
    this.clock = clock;
    city = warm == null ? new CityIndex(settings) : warm;
    // The active task may have picked hotspots on roads that came after a standby's last count.
    city.hideMapIfOutdated();
    planner = new RoundPlanner(store.generation().region(), city.live());
    worker = new IndexWorker(city, threads);
    changes = worker.changes();
    cells = settings.cells() ? new RegionCells(store, settings.cellResolution(), changes) : null;
    if (cells != null) {
      loading.add(store.cells(), cells::load);
    } else if (warm == null) {
      loading.add(store.roads().scan(), this::loadRoad);
      loading.then(() -> changes.add(index -> index.startOnMap(threads)));
    }
    // After a change of resolution, the positions are what the cells are made from.
    if (cells != null || warm == null) {
      loading.add(store.positions(), this::loadPosition);
    }
    if (warm == null) {
      loading.add(store.profiles(), this::loadProfile);
      loading.addInRuns(
          store.friendships(), run -> changes.add(index -> loadFriendships(run, index)));
    }
  }

  private void loadRoad(BinaryStore.Entry entry) {
    store.roads().latest(entry).ifPresent(road -> setRoad(road.name(), road));
  }

  private void loadPosition(BinaryStore.Entry entry) {
    place(entry.key().text(), TimedPosition.read(entry.value(StoredFormat.REGION_POSITION)), false);
  }

  private void loadProfile(BinaryStore.Entry entry) {
    setProfile(entry.key().text(), UserProfile.read(entry.value(StoredFormat.REGION_PROFILE)));
  }

  /**
   * On the worker: these are most of all entries, and their ids are best made where they are used.
   */
  private static void loadFriendships(EntryRun run, CityIndex index) {
    List<String> users = new ArrayList<>(BinaryStore.BATCH);
    List<String> friends = new ArrayList<>(BinaryStore.BATCH);
    run.forEach(
        StoredFormat.REGION_FRIENDSHIP,
        (key, value) -> {
          if (RegionStore.hasBothHalves(value)) {
            users.add(key.textLike(users.isEmpty() ? "" : users.get(users.size() - 1)));
            friends.add(key.text());
          }
        });
    index.live().befriendAll(users, friends);
  }

  @Override
  public RoadMap map() {
    return requireNonNullElse(city.map(), NO_MAP);
  }

  @Override
  public int snap(RoadMap map, double lat, double lon) {
    return cells == null ? map.snap(lat, lon) : cells.snap(map, lat, lon);
  }

  @Override
  public void tellPlanner(Consumer<RoundPlanner> change) {
    changes.add(unused -> change.accept(planner));
  }

  /**
   * Whether the map in memory will do for finding the junction of a check-in. A new cell needs a
   * newer one.
   */
  boolean canSnap(TimedPosition position) {
    RoadMap map = city.map();
    return map != null
        && (cells == null || snap(map, position.lat(), position.lon()) != RoadMap.NONE);
  }

  /**
   * Passes the queued changes on, reads more of the stores, and tells whether all have been read.
   * It throws whatever the worker has thrown.
   */
  boolean work(BooleanSupplier pause) {
    worker.handOverIfIdle();
    if (isLoaded() || worker.isBehind()) {
      return isLoaded();
    }
    return loading.work(
        () -> {
          worker.handOver();
          return worker.isBehind() || pause.getAsBoolean();
        });
  }

  /** As {@link IndexWorker#dropChangesIfOverfull}. */
  boolean dropChangesIfOverfull() {
    return worker.dropChangesIfOverfull();
  }

  boolean isLoaded() {
    return loading.areDone();
  }

  void apply(String user, UserUpdate update) {
    if (update instanceof UserUpdate.CheckedIn checkedIn) {
      move(user, checkedIn.details().position());
    } else if (update instanceof UserUpdate.AlreadyHere found) {
      move(user, found.position());
    } else if (update instanceof UserUpdate.OutdatedCheckIn passed) {
      growMap(passed.position(), true);
    } else if (update instanceof UserUpdate.Left) {
      store.deleteUser(user);
      changes.leave(user);
    } else if (update instanceof UserUpdate.ProfileChanged change) {
      store.putProfile(user, change.profile());
      setProfile(user, change.profile());
    } else if (update instanceof UserUpdate.Friends halves) {
      for (List<String> some : BinaryStore.inExpectedParts(halves.friends())) {
        store.expectHalves(user, some);
        for (String friend : some) {
          if (store.putHalf(user, friend, halves.held())) {
            changes.setFriends(user, friend, halves.held());
          }
        }
      }
    }
  }

  private void move(String user, TimedPosition position) {
    store.putPosition(user, position);
    place(user, position, true);
  }

  private void place(String user, TimedPosition position, boolean isNew) {
    changes.move(user, position);
    growMap(position, isNew);
  }

  private void growMap(TimedPosition position, boolean isNew) {
    if (cells != null) {
      cells.add(position, isNew, clock.getAsLong());
    }
  }

  void removeCell(long cell) {
    if (cells != null) {
      cells.remove(cell);
    }
  }

  private void setProfile(String user, @Nullable UserProfile profile) {
    changes.add(index -> index.setProfile(user, profile));
  }

  /** Takes a stored road's latest change, or null if its entry was deleted. */
  void setRoad(RoadName name, @Nullable RoadChange latest) {
    changes.add(index -> index.setRoad(name, latest));
  }

  void limitTo(@Nullable AskArea area) {
    changes.add(index -> index.limitTo(area));
  }

  CompletableFuture<?> updateMap() {
    return worker.updateMap();
  }

  /** Plans a round on the city as it is now, of the users who checked in after the cutoff. */
  CompletableFuture<IndexWorker.Timed<RoundPlanner.Plan>> plan(
      long cutoff, RoundPlanner.Request request) {
    return worker.afterCount(cutoff, () -> planner.plan(request));
  }

  void close() {
    worker.close();
  }
}
