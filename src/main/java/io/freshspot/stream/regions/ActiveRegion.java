package io.freshspot.stream.regions;

import io.freshspot.city.City;
import io.freshspot.city.RoadValues;
import io.freshspot.select.Algorithm;
import io.freshspot.select.Goal;
import io.freshspot.select.Hotspot;
import io.freshspot.select.NotApplicableException;
import io.freshspot.select.Selection;
import io.freshspot.select.Selector;
import io.freshspot.stream.messages.CheckInDetails;
import io.freshspot.stream.messages.RegionSettings;
import io.freshspot.stream.messages.UserUpdate;
import io.freshspot.stream.runtime.LogText;
import io.freshspot.stream.runtime.ServiceMeters;
import io.freshspot.stream.runtime.StageContext;
import io.freshspot.stream.runtime.StageDependencies;
import io.freshspot.stream.runtime.TopologyNames;
import io.freshspot.wire.Topic;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A defined region on the task that owns it: its index, its rounds and what it publishes. */
final class ActiveRegion {
  private static final Logger LOG = LoggerFactory.getLogger(ActiveRegion.class);

  /** A round under way: the moment that it is for, and the command that it answers, if any. */
  private record Round(long time, RegionStore.@Nullable Refresh refresh) {}

  /** The last selection worked out, and what from. */
  private record Solved(RoadValues values, Goal goal, Selection selection) {}

  private final String id;
  private final StageContext context;
  private final StageDependencies dependencies;
  private final RegionHeaders headers;
  private final RegionStore store;
  private final ServiceMeters.OfRegion meters;
  private final Selector selector = new Selector();
  private final Deque<RegionStore.Refresh> refreshes;
  private RegionSettings settings;
  private RegionIndex index;
  private @Nullable PublishedSelection published;
  private Set<String> hotspots;
  private @Nullable Round round;
  private @Nullable Solved solved;
  private long dueAt;
  private long roundNanos;
  private boolean fellBack;

  ActiveRegion(
      String id,
      RegionSettings settings,
      StageContext context,
      StageDependencies dependencies,
      RegionHeaders headers) {
    this.id = id;
    this.settings = settings;
    this.context = context;
    this.dependencies = dependencies;
    this.headers = headers;
    store = headers.store(id);
    index = new RegionIndex(store, settings);
    refreshes = store.refreshes();
    published = store.published();
    hotspots = published == null ? Set.of() : published.users();
    meters = dependencies.meters().ofRegion(id);
  }

  RegionStore store() {
    return store;
  }

  boolean isLoaded() {
    return index.isLoaded();
  }

  void configure(RegionSettings changed) {
    if (!changed.indexesLike(settings)) {
      index = new RegionIndex(store, changed);
    }
    settings = changed;
    dueAt = 0;
  }

  void roadsChanged() {
    index.roadsChanged();
  }

  void refresh(RegionStore.Refresh refresh) {
    refreshes.add(refresh);
  }

  void apply(String user, UserUpdate update) {
    index.apply(user, update);
    if (update instanceof UserUpdate.CheckedIn checkedIn && hotspots.contains(user)) {
      broadcast(user, checkedIn.details());
    }
  }

  private void broadcast(String user, CheckInDetails details) {
    long now = settings.manual() && published != null ? published.time() : context.now();
    if (now - details.position().time() < settings.freshMillis()) {
      context.send(
          TopologyNames.TO_BROADCASTS,
          id,
          dependencies.cluster().codec(Topic.BROADCASTS),
          details.toBroadcast(id, user));
      meters.broadcast();
    }
  }

  /**
   * Loads the index and runs the rounds that are due, until told to pause.
   *
   * @param held whether a backlog is being read, in which the wall clock would expire users wrongly
   */
  void work(boolean held, BooleanSupplier pause) {
    if (!index.load(pause)) {
      return;
    }
    do {
      if (round == null) {
        round = nextRound(held);
      }
    } while (round != null && advance(round, pause) && !pause.getAsBoolean());
  }

  private @Nullable Round nextRound(boolean held) {
    RegionStore.Refresh refresh = refreshes.peek();
    if (settings.manual()) {
      return refresh == null ? null : new Round(refresh.time(), refresh);
    }
    if (held || (refresh == null && context.now() < dueAt)) {
      return null;
    }
    dueAt = context.now() + TimeUnit.SECONDS.toMillis(settings.everySeconds());
    return new Round(context.now(), refresh);
  }

  /** Goes on with the round, and tells whether it is over. */
  private boolean advance(Round current, BooleanSupplier pause) {
    long start = System.nanoTime();
    City city = index.catchUp(current.time - settings.freshMillis(), pause);
    Selection selection = city == null ? null : solve(city);
    roundNanos += System.nanoTime() - start;
    if (selection == null) {
      return false;
    }
    if (current.refresh != null) {
      store.deleteRefresh(refreshes.remove());
    }
    if (current.refresh != null || published == null || !published.tellsTheSameAs(selection)) {
      publish(new PublishedSelection(current.time, selection));
    }
    meters.roundEnded(selection, roundNanos);
    round = null;
    roundNanos = 0;
    return true;
  }

  @SuppressWarnings("ReferenceEquality") // A city hands out the same values until it changes.
  private Selection solve(City city) {
    RoadValues values = city.values();
    Goal goal = settings.goal();
    if (solved == null || solved.values != values || !solved.goal.equals(goal)) {
      solved = new Solved(values, goal, select(city, goal));
      dependencies.status().putValues(id, values);
    }
    return solved.selection;
  }

  private Selection select(City city, Goal goal) {
    List<Hotspot> previous = published == null ? List.of() : published.selection().hotspots();
    try {
      Selection selection = selector.select(city, goal, previous);
      fellBack = false;
      return selection;
    } catch (NotApplicableException e) {
      if (!fellBack) {
        LOG.warn(
            "Region {} uses gps for now: {}", LogText.quoted(id), LogText.quoted(e.getMessage()));
      }
      fellBack = true;
      Goal gps = new Goal(goal.k(), goal.hops(), 1, Algorithm.GPS, goal.stickiness());
      return selector.select(city, gps, previous);
    }
  }

  private void publish(PublishedSelection next) {
    long sequence = headers.update(id, RegionHeader::publishedOneMore).sequence();
    var record = next.toRecord(id, sequence, hotspots);
    store.putPublished(next);
    context.send(
        TopologyNames.TO_HOTSPOTS, id, dependencies.cluster().codec(Topic.HOTSPOTS), record);
    meters.replaced(record.getRemoved().size());
    published = next;
    hotspots = next.users();
  }

  void close() {
    meters.close();
    dependencies.status().removeValues(id);
  }
}
