package io.freshspot.stream.regions;

import io.freshspot.city.RoadChange;
import io.freshspot.city.RoadName;
import io.freshspot.stream.index.IndexChanges;
import io.freshspot.stream.messages.TimedPosition;
import io.freshspot.stream.messages.UserProfile;
import io.freshspot.stream.packed.StoreFollower;
import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.StoredFormat;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Turns the entries of the region stage's stores into changes of the cities that they belong to.
 */
final class StoredChanges {
  /** A city that is followed, and its region's header when that began. */
  record Target(RegionHeader header, IndexChanges changes) {}

  private StoredChanges() {}

  /** For {@code region-records}. */
  static StoreFollower.Listener ofRecords(
      Function<String, @Nullable Target> targets, BiConsumer<String, RegionHeader> headers) {
    return new StoreFollower.Listener() {
      @Override
      public void found(byte[] key, byte[] value) {
        changed(key, value);
      }

      @Override
      public void changed(byte[] keyBytes, byte @Nullable [] value) {
        BinaryReader key = BinaryReader.key(keyBytes, 0);
        int kind = key.tag();
        if (kind == RegionStore.HEADER && value != null) {
          headers.accept(
              key.text(), RegionHeader.read(BinaryReader.value(StoredFormat.REGION_HEADER, value)));
          return;
        }
        Target target = targets.apply(key.text());
        if (target != null && kind == RegionStore.ROAD) {
          changeRoad(target, HotspotStore.readRoad(key), value);
        } else if (target != null && key.count() == target.header.generation()) {
          change(target.changes, kind, key, value);
        }
      }
    };
  }

  private static void changeRoad(Target target, RoadName name, byte @Nullable [] value) {
    RoadChange latest =
        value == null
            ? null
            : RoadStore.latest(
                    BinaryReader.value(StoredFormat.ROAD, value), target.header.removal())
                .orElse(null);
    target.changes.add(index -> index.setRoad(name, latest));
  }

  private static void change(
      IndexChanges changes, int kind, BinaryReader key, byte @Nullable [] value) {
    if (kind == RegionStore.CELL) {
      long cell = key.number();
      changes.add(index -> index.setCell(cell, value != null));
    } else if (kind == RegionStore.POSITION && value == null) {
      changes.leave(key.text());
    } else if (kind == RegionStore.POSITION && value != null) {
      changes.move(
          key.text(), TimedPosition.read(BinaryReader.value(StoredFormat.REGION_POSITION, value)));
    } else if (kind == RegionStore.PROFILE) {
      String user = key.text();
      UserProfile profile =
          value == null
              ? null
              : UserProfile.read(BinaryReader.value(StoredFormat.REGION_PROFILE, value));
      changes.add(index -> index.setProfile(user, profile));
    }
  }

  /** For {@code region-friendships}. */
  static StoreFollower.Listener ofFriendships(Function<String, @Nullable Target> targets) {
    return new StoreFollower.Listener() {
      private String region = "";
      private String user = "";

      /** A page with a lone half may be older than one that has the pair the other way round. */
      @Override
      public void found(byte[] key, byte[] value) {
        if (counts(value)) {
          changed(key, value);
        }
      }

      @Override
      public void changed(byte[] keyBytes, byte @Nullable [] value) {
        BinaryReader key = BinaryReader.key(keyBytes, 0);
        region = key.textLike(region);
        Target target = targets.apply(region);
        if (target != null && key.count() == target.header.generation()) {
          user = key.textLike(user);
          target.changes.setFriends(user, key.text(), value != null && counts(value));
        }
      }
    };
  }

  private static boolean counts(byte[] friendship) {
    return RegionStore.hasBothHalves(
        BinaryReader.value(StoredFormat.REGION_FRIENDSHIP, friendship));
  }
}
