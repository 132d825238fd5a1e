package io.freshspot.stream.regions;

import io.freshspot.city.City;
import io.freshspot.city.LiveCity;
import io.freshspot.city.RoadChange;
import io.freshspot.city.RoadMap;
import io.freshspot.stream.messages.PrivacySettings;
import io.freshspot.stream.messages.RegionSettings;
import io.freshspot.stream.messages.TimedPosition;
import io.freshspot.stream.messages.UserProfile;
import io.freshspot.stream.messages.UserUpdate;
import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.BinaryStore;
import io.freshspot.stream.store.SlicedScans;
import io.freshspot.stream.store.StoredFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A region's city in memory, over the stores that are its truth. Every change goes to both.
 *
 * <p>The index is loaded in slices while changes keep coming. That is safe because an entry is read
 * and indexed in one step, and indexing sets a state instead of adding to one.
 */
final class RegionIndex {
  private final RegionStore store;
  private final LiveCity live;
  private final @Nullable RegionCells cells;
  private final PrivacySettings privacy;
  private final LongSupplier clock;
  private final SlicedScans loading = new SlicedScans();
  private boolean mapChanged = true;
  private @Nullable RoadReading roadReading;
  private boolean catchingUp;
  private boolean hasMap;
  private @Nullable AskArea askArea;

  private record RoadReading(BinaryStore.Scan scan, List<RoadChange> roads) {}

  RegionIndex(RegionStore store, RegionSettings settings, LongSupplier clock) {
    this.store = store;
    this.clock = clock;
    privacy = settings.privacy();
    cells = settings.cells() ? new RegionCells(store, settings.cellResolution()) : null;
    live =
        new LiveCity(
            settings.sharing(), cells == null ? RoadMap::snap : cells.grid(), privacy.optIn());
    if (cells != null) {
      loading.add(store.cells(), cells::load);
    }
    loading.add(
        store.positions(),
        entry ->
            place(
                entry.key().text(),
                TimedPosition.read(entry.value(StoredFormat.REGION_POSITION)),
                false));
    loading.add(
        store.profiles(),
        entry ->
            setProfile(
                entry.key().text(), UserProfile.read(entry.value(StoredFormat.REGION_PROFILE))));
    loading.add(store.friendships(), this::loadFriendship);
  }

  private void loadFriendship(BinaryStore.Entry entry) {
    if (RegionStore.hasBothHalves(entry)) {
      BinaryReader key = entry.key();
      live.befriend(key.text(), key.text());
    }
  }

  LiveCity live() {
    return live;
  }

  /**
   * Whether the map in memory will do for finding the junction of a check-in. A new cell needs a
   * newer one.
   */
  boolean canSnap(TimedPosition position) {
    return hasMap
        && (cells == null || live.junctionAt(position.lat(), position.lon()) != RoadMap.NONE);
  }

  /** Reads more of the stores, and tells whether the index now holds all of them. */
  boolean load(BooleanSupplier pause) {
    return loading.work(pause);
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
      live.leave(user);
    } else if (update instanceof UserUpdate.ProfileChanged change) {
      store.putProfile(user, change.profile());
      setProfile(user, change.profile());
    } else if (update instanceof UserUpdate.Friends halves) {
      halves.friends().forEach(friend -> setHalf(user, friend, halves.held()));
    }
  }

  private void move(String user, TimedPosition position) {
    store.putPosition(user, position);
    place(user, position, true);
  }

  private void place(String user, TimedPosition position, boolean isNew) {
    live.checkIn(user, position.time(), position.lat(), position.lon());
    growMap(position, isNew);
  }

  private void growMap(TimedPosition position, boolean isNew) {
    mapChanged |= cells != null && cells.add(position, isNew, clock.getAsLong());
  }

  void removeCell(long cell) {
    mapChanged |= cells != null && cells.remove(cell);
  }

  private void setProfile(String user, @Nullable UserProfile profile) {
    live.setProfile(user, privacy.mayPick(profile), profile == null ? null : profile.interests());
  }

  private void setHalf(String user, String friend, boolean held) {
    if (store.putHalf(user, friend, held)) {
      if (held) {
        live.befriend(user, friend);
      } else {
        live.unfriend(user, friend);
      }
    }
  }

  /** Notes that the stored roads changed. The map is read from them again in the next round. */
  void roadsChanged() {
    mapChanged |= cells == null;
  }

  /** Limits a map of roads to this area, or with null not at all. */
  void limitTo(@Nullable AskArea area) {
    if (!Objects.equals(area, askArea)) {
      askArea = area;
      roadsChanged();
    }
  }

  /**
   * Works towards the city of the users who checked in after the cutoff.
   *
   * @return the city, or null if it was told to pause first and must be called again
   */
  @Nullable City catchUp(long cutoff, BooleanSupplier pause) {
    if (!updateMap(pause)) {
      return null;
    }
    catchingUp = !live.catchUp(cutoff, pause);
    return catchingUp ? null : live.city();
  }

  /** Works on the map in memory, and tells whether it is as new as it can be. */
  boolean updateMap(BooleanSupplier pause) {
    // Once counting has begun, new roads wait for the next round. Otherwise a steady flow of road
    // changes would restart the count for ever.
    if (catchingUp) {
      return true;
    }
    if (mapChanged && roadReading == null) {
      mapChanged = false;
      if (cells == null) {
        roadReading = new RoadReading(store.roads().scan(), new ArrayList<>());
      } else {
        live.setMap(cells.grid().toMap());
      }
    }
    if (roadReading != null) {
      List<RoadChange> roads = roadReading.roads;
      if (!roadReading.scan.forEach(
          entry -> store.roads().latest(entry).ifPresent(roads::add), pause)) {
        return false;
      }
      RoadMap map = RoadChange.toMap(roads);
      live.setMap(askArea == null ? map : map.restrictedTo(askArea::contains));
      roadReading = null;
    }
    hasMap = true;
    return true;
  }
}
