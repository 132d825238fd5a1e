package io.freshspot.stream;

import io.freshspot.city.RoadChange;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.apache.kafka.streams.processor.api.Record;

/** Keeps the regions of one task: routes events to them, and gives each its turn at the rounds. */
final class RegionStage implements Stage<String> {
  private final Task task;
  private final Shared shared;
  private final RegionHeads heads;
  private final Map<String, ActiveRegion> regions = new HashMap<>();
  private final Deque<ActiveRegion> turns = new ArrayDeque<>();
  private final Retention retention;

  RegionStage(Task task, Shared shared) {
    this.task = task;
    this.shared = shared;
    heads = new RegionHeads(task);
    retention =
        new Retention(
            task,
            shared.config().retention(),
            List.of(
                new Retention.Rule(() -> heads.ofAllRegions(RegionStore.ROAD), this::dropRoadIfOld),
                new Retention.Rule(
                    () -> heads.ofAllRegions(RegionStore.REFRESH), this::dropRefreshIfOld)));
    heads.forEach(
        (id, head) -> {
          if (head.settings() != null) {
            activate(id, head.settings());
          }
        });
    reportLoading();
  }

  @Override
  public void apply(Record<String, byte[]> record) {
    String id = record.key();
    RegionEvent event = RegionEvent.read(record.value());
    ActiveRegion region = regions.get(id);
    if (event instanceof RegionEvent.FromUser from) {
      if (region != null && region.store().home().generation() == from.generation()) {
        region.apply(from.user(), from.news());
      }
    } else if (event instanceof RegionEvent.RoadChanged change) {
      RoadStore.Sent sent = new RoadStore.Sent(change.road(), change.sentAt());
      if (store(id).roads().put(sent, task.now()) && region != null) {
        region.roadsChanged();
      }
    } else if (event instanceof RegionEvent.Refresh command) {
      // It may have overtaken the region's definition, so it is kept until it can be answered.
      RegionStore.Refresh refresh = new RegionStore.Refresh(task.origin().offset(), command.time());
      store(id).putRefresh(refresh, task.now());
      if (region != null) {
        region.refresh(refresh);
      }
    } else if (event instanceof RegionEvent.Define define) {
      define(id, define.settings());
    } else if (event instanceof RegionEvent.Remove remove) {
      remove(id, remove.sentAt());
    }
  }

  private RegionStore store(String id) {
    ActiveRegion region = regions.get(id);
    return region == null ? heads.store(id) : region.store();
  }

  private void define(String id, RegionSettings settings) {
    RegionHead head = heads.update(id, old -> old.defined(settings));
    ActiveRegion region = regions.get(id);
    if (region == null) {
      activate(id, settings);
    } else {
      region.configure(settings);
    }
    // The user stage learns of a region from here alone, so no user can arrive before it exists.
    Atlas.Listing listing = new Atlas.Listing(new Home(id, head.generation()), settings);
    task.send(Flow.TO_DIRECTORY, id, listing.bytes());
  }

  private void activate(String id, RegionSettings settings) {
    ActiveRegion region = new ActiveRegion(id, settings, task, shared, heads);
    regions.put(id, region);
    turns.add(region);
  }

  private void remove(String id, long sentAt) {
    heads.remove(id, sentAt);
    ActiveRegion region = regions.remove(id);
    if (region != null) {
      turns.remove(region);
      region.close();
      task.send(Flow.TO_DIRECTORY, id, null);
      task.send(Flow.TO_HOTSPOTS, id, null);
    }
  }

  @Override
  public void tick(BooleanSupplier pause) {
    boolean held = shared.hold().isOn(task.now());
    for (int left = turns.size(); left > 0; left--) {
      ActiveRegion region = turns.remove();
      turns.add(region);
      region.work(held, pause);
      if (pause.getAsBoolean()) {
        break;
      }
    }
    reportLoading();
    heads.erase(pause);
    retention.work();
  }

  private void reportLoading() {
    boolean loaded = turns.stream().allMatch(ActiveRegion::isLoaded);
    shared.board().loading(this, !loaded);
  }

  private void dropRoadIfOld(Shelf.Entry entry, long storedBefore) {
    if (entry.value().number() >= storedBefore) {
      return;
    }
    ActiveRegion region = regions.get(entry.key().text());
    if (region == null) {
      entry.delete();
    } else if (region.store().roads().latest(entry).filter(RoadChange::removed).isPresent()) {
      entry.delete();
      region.roadsChanged();
    }
  }

  private void dropRefreshIfOld(Shelf.Entry entry, long storedBefore) {
    if (entry.value().number() < storedBefore && !regions.containsKey(entry.key().text())) {
      entry.delete();
    }
  }

  @Override
  public void close() {
    turns.forEach(ActiveRegion::close);
    shared.board().withdraw(this);
  }
}
