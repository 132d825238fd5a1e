package io.freshspot.stream.regions;

import io.freshspot.stream.hotspots.RoundResult;
import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.BinaryStore;
import io.freshspot.stream.store.BinaryWriter;
import io.freshspot.stream.store.StoredFormat;
import io.freshspot.stream.task.StageContext;
import io.freshspot.stream.task.TopologyNames;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The random names under which an anonymous region broadcasts its hotspots. */
final class Pseudonyms {
  private final RegionStore region;
  private final BinaryStore records;

  Pseudonyms(RegionStore region, StageContext context) {
    this.region = region;
    records = context.store(TopologyNames.REGION_RECORDS);
  }

  /** Her name, which is drawn at her first broadcast. */
  String of(String user) {
    String name = stored(user);
    if (name == null) {
      name = UUID.randomUUID().toString();
      records.put(key(user), BinaryWriter.value(StoredFormat.PSEUDONYM).text(name));
    }
    return name;
  }

  /**
   * Drops the names of the hotspots who are gone or have another ask, so that each pick gets a new
   * one.
   */
  void dropEnded(RoundResult before, RoundResult after) {
    Set<String> still = after.users();
    for (String user : before.users()) {
      boolean samePick =
          still.contains(user)
              && Objects.equals(before.askIds().get(user), after.askIds().get(user));
      if (!samePick && stored(user) != null) {
        records.delete(key(user));
      }
    }
  }

  private @Nullable String stored(String user) {
    return records.get(key(user), StoredFormat.PSEUDONYM, BinaryReader::text);
  }

  private BinaryWriter key(String user) {
    return region.key(RegionStore.PSEUDONYM).text(user);
  }
}
