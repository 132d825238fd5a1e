package io.freshspot.stream.regions;

import io.freshspot.city.RoadChange;
import io.freshspot.stream.index.CityIndex;
import io.freshspot.stream.messages.EventBatch;
import io.freshspot.stream.messages.RegionEvent;
import io.freshspot.stream.messages.RegionGeneration;
import io.freshspot.stream.messages.RegionSettings;
import io.freshspot.stream.runtime.RegionLocator;
import io.freshspot.stream.runtime.StageDependencies;
import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.BinaryStore;
import io.freshspot.stream.store.StoredFormat;
import io.freshspot.stream.task.RetentionSweep;
import io.freshspot.stream.task.Stage;
import io.freshspot.stream.task.StageContext;
import io.freshspot.stream.task.TopologyNames;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Keeps the regions of one task: routes events to them, and gives each its turn at the rounds. */
public final class RegionStage implements Stage<String> {
  private static final Duration TICK = Duration.ofMillis(20);

  private final StageContext context;
  private final StageDependencies dependencies;
  private final RegionHeaders headers;
  private final Map<String, ActiveRegion> regions = new HashMap<>();
  private final Deque<ActiveRegion> turns = new ArrayDeque<>();
  private final RetentionSweep retention;

  /** The stored regions that have yet to be looked for in the directory. */
  private final List<String> unannounced = new ArrayList<>();

  public RegionStage(StageContext context, StageDependencies dependencies, Standbys standbys) {
    this.context = context;
    this.dependencies = dependencies;
    headers = new RegionHeaders(context);
    retention =
        new RetentionSweep(
            context,
            dependencies.retention(),
            List.of(
                new RetentionSweep.Rule(
                    () -> headers.ofAllRegions(RegionStore.ROAD), this::dropRoadIfOld),
                new RetentionSweep.Rule(
                    () -> headers.ofAllRegions(RegionStore.REFRESH), this::dropRefreshIfOld),
                new RetentionSweep.Rule(
                    () -> headers.ofAllRegions(RegionStore.ANSWERS), this::dropAnswersIfOld),
                new RetentionSweep.Rule(
                    () -> headers.ofAllRegions(RegionStore.TOLD),
                    (entry, unused) -> dropToldIfFaded(entry)),
                new RetentionSweep.Rule(
                    () -> headers.ofAllRegions(RegionStore.CELL), this::dropCellIfOld)));
    Map<String, CityIndex> warm = standbys.take(context.task());
    headers.forEach(
        (id, header) -> {
          if (header.settings() != null) {
            activate(id, header.settings(), warm.get(id));
            unannounced.add(id);
          }
        });
    reportLoading();
  }

  @Override
  public void apply(Record<String, byte[]> record) {
    if (record.value() == null) {
      return; // SegmentRoller writes these.
    }
    String id = record.key();
    EventBatch<RegionEvent> batch = EventBatch.readByRegion(record.value(), record.timestamp());
    batch.events().forEach(event -> apply(id, event));
    ActiveRegion region = regions.get(id);
    if (region != null) {
      region.schedule().arrived(batch.causedAt(), context.now());
    }
  }

  private void apply(String id, RegionEvent event) {
    ActiveRegion region = regions.get(id);
    if (event instanceof RegionEvent.FromUser from) {
      if (region != null && region.store().generation().number() == from.generation()) {
        region.apply(from.user(), from.update());
      }
    } else if (event instanceof RegionEvent.RoadChanged change) {
      RoadStore.Sent sent = new RoadStore.Sent(change.road(), change.sentAt());
      if (store(id).roads().put(sent, context.now()) && region != null) {
        region.index().setRoad(change.road().name(), change.road());
        if (change.road().removed()) {
          region.tracker().roadClosed(change.road().name(), region.now());
        }
      }
    } else if (event instanceof RegionEvent.Refresh command) {
      // It may have overtaken the region's definition, so it is kept until it can be answered.
      RegionStore.Refresh refresh =
          new RegionStore.Refresh(context.origin().offset(), command.time());
      store(id).putRefresh(refresh, context.now());
      if (region != null) {
        region.schedule().add(refresh);
      }
    } else if (event instanceof RegionEvent.Define define) {
      define(id, define.settings());
    } else if (event instanceof RegionEvent.Remove remove) {
      remove(id, remove.sentAt());
    } else if (event instanceof RegionEvent.Resume resume
        && resume.sequence() > headers.get(id).sequence()) {
      headers.update(id, header -> header.resumedAt(resume.sequence()));
      store(id).putHotspotsBeforeReset(resume.hotspots());
    }
  }

  private RegionStore store(String id) {
    ActiveRegion region = regions.get(id);
    return region == null ? headers.store(id) : region.store();
  }

  private void define(String id, RegionSettings settings) {
    RegionHeader header = headers.update(id, old -> old.defined(settings));
    ActiveRegion region = regions.get(id);
    if (region == null) {
      activate(id, settings, null);
    } else {
      region.configure(settings);
    }
    announce(id, header.generation(), settings);
  }

  /** The user stage learns of a region from here alone, so no user can arrive before it exists. */
  private void announce(String id, int generation, RegionSettings settings) {
    context.send(
        TopologyNames.TO_DIRECTORY,
        id,
        new RegionLocator.Listing(new RegionGeneration(id, generation), settings).bytes());
  }

  /** Mends a directory topic that has lost records, as by a wrong retention. */
  private void announceUnlisted() {
    for (String id : unannounced) {
      ActiveRegion region = regions.get(id);
      if (region != null && !dependencies.directory().locator().ids().contains(id)) {
        announce(id, region.store().generation().number(), region.settings());
      }
    }
    unannounced.clear();
  }

  private void activate(String id, RegionSettings settings, @Nullable CityIndex warm) {
    ActiveRegion region = new ActiveRegion(id, settings, warm, context, dependencies, headers);
    regions.put(id, region);
    turns.add(region);
  }

  private void remove(String id, long sentAt) {
    headers.remove(id, sentAt);
    ActiveRegion region = regions.remove(id);
    if (region != null) {
      region.tracker().withdrawAll(region.now());
      turns.remove(region);
      region.close();
      context.send(TopologyNames.TO_DIRECTORY, id, null);
      context.send(TopologyNames.TO_HOTSPOTS, id, null);
    }
  }

  /** A round begins at a tick, and its result waits for one. */
  @Override
  public Duration tickEvery() {
    return TICK;
  }

  @Override
  public void tick(BooleanSupplier pause) {
    announceUnlisted();

    for (int left = turns.size(); left > 0; left--) {
      ActiveRegion region = turns.remove();
      turns.add(region);
      region.work(pause);
      if (pause.getAsBoolean()) {
        break;
      }
    }
    reportLoading();
    headers.erase(pause);
    retention.work();
  }

  private void reportLoading() {
    boolean loaded = turns.stream().allMatch(ActiveRegion::isLoaded);
    dependencies.status().loading(this, !loaded);
  }

  private void dropRoadIfOld(BinaryStore.Entry entry, long storedBefore) {
    if (entry.value(StoredFormat.ROAD).number() >= storedBefore) {
      return;
    }
    BinaryReader key = entry.key();
    ActiveRegion region = regions.get(key.text());
    if (region == null) {
      entry.delete();
    } else if (region.store().roads().latest(entry).filter(RoadChange::removed).isPresent()) {
      entry.delete();
      region.index().setRoad(HotspotStore.readRoad(key), null);
    }
  }

  private void dropRefreshIfOld(BinaryStore.Entry entry, long storedBefore) {
    if (entry.value(StoredFormat.REFRESH).number() < storedBefore
        && !regions.containsKey(entry.key().text())) {
      entry.delete();
    }
  }

  private void dropAnswersIfOld(BinaryStore.Entry entry, long storedBefore) {
    BinaryReader key = entry.key();
    ActiveRegion region = active(RegionGeneration.read(key));
    long storedAt = entry.value(StoredFormat.ANSWER_RECORD).number();
    // Her rest is counted by the wall clock here, since a MANUAL clock may have stopped for good.
    if (region != null
        && storedAt < storedBefore
        && storedAt < context.now() - region.settings().overTime().restMillis()) {
      region.tracker().dropAnswers(key.text());
    }
  }

  private void dropToldIfFaded(BinaryStore.Entry entry) {
    BinaryReader key = entry.key();
    ActiveRegion region = active(RegionGeneration.read(key));
    long toldAt = entry.value(StoredFormat.TOLD_ROAD).number();
    if (region != null
        && region.tracker().dropIfFaded(HotspotStore.readRoad(key), toldAt, region.now())) {
      entry.delete();
    }
  }

  private void dropCellIfOld(BinaryStore.Entry entry, long storedBefore) {
    BinaryReader key = entry.key();
    ActiveRegion region = active(RegionGeneration.read(key));
    if (region == null) {
      return;
    }
    long cell = key.number();
    OptionalLong stamp = RegionCells.stamp(entry);
    if (stamp.isEmpty()) {
      region.store().putCell(cell, context.now());
      return;
    }
    long lastSeenAtMost = stamp.getAsLong() + RegionCells.RESTAMP_AFTER.toMillis();
    // A user who is still present needs her cell, however short the retention.
    if (lastSeenAtMost < storedBefore
        && context.now() - lastSeenAtMost > region.settings().freshMillis()) {
      entry.delete();
      region.index().removeCell(cell);
    }
  }

  /** Null for a generation that has ended, whose entries are being erased anyway. */
  private @Nullable ActiveRegion active(RegionGeneration generation) {
    ActiveRegion region = regions.get(generation.region());
    return region != null && region.store().generation().equals(generation) ? region : null;
  }

  @Override
  public void close() {
    turns.forEach(ActiveRegion::close);
    dependencies.status().remove(this);
  }
}
