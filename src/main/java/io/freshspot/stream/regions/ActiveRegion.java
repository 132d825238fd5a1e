package io.freshspot.stream.regions;

import io.freshspot.city.City;
import io.freshspot.internal.BoundingBox;
import io.freshspot.stream.hotspots.HotspotTracker;
import io.freshspot.stream.hotspots.RoundResult;
import io.freshspot.stream.messages.CheckInDetails;
import io.freshspot.stream.messages.RegionSettings;
import io.freshspot.stream.messages.UserUpdate;
import io.freshspot.stream.runtime.RegionLocator;
import io.freshspot.stream.runtime.RegionMeters;
import io.freshspot.stream.runtime.StageContext;
import io.freshspot.stream.runtime.StageDependencies;
import io.freshspot.stream.store.SlicedScans;
import java.time.Duration;
import java.util.Deque;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A defined region on the task that owns it. It joins the index, the hotspots and the rounds. */
final class ActiveRegion {
  /** A round under way: the moment that it is for, and the command that it answers, if any. */
  private record Round(long time, RegionStore.@Nullable Refresh refresh) {}

  /** How long a dropped hotspot stays in the stored warm start if no round comes. */
  private static final Duration DROPPED_KEPT = Duration.ofHours(1);

  private final String id;
  private final StageContext context;
  private final StageDependencies dependencies;
  private final RegionHeaders headers;
  private final RegionStore store;
  private final RegionMeters meters;
  private final RegionOutputs outputs;
  private final HotspotStore hotspotStore;
  private final DeferredCheckIns deferred;
  private final Pseudonyms pseudonyms;
  private final AwaitedNotes awaitedNotes = new AwaitedNotes();
  private final Deque<RegionStore.Refresh> refreshes;

  private RegionSettings settings;
  private RegionIndex index;
  private HotspotTracker tracker;
  private SlicedScans trackerLoading;
  private @Nullable Round round;
  private boolean hotspotsChecked;
  private @Nullable RegionLocator limitedBy;
  private long keptAt;
  private long dueAt;
  private long roundNanos;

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
    meters = dependencies.meters().ofRegion(id);
    outputs = new RegionOutputs(id, context, dependencies.cluster(), meters);
    hotspotStore = new HotspotStore(store, context, outputs);
    deferred = new DeferredCheckIns(store, context);
    pseudonyms = new Pseudonyms(store, context);
    refreshes = store.refreshes();
    keptAt = context.now();
    startLoading();
  }

  /** Builds all that is in memory anew from the stores. */
  private void startLoading() {
    index = new RegionIndex(store, settings, context::now);
    tracker = new HotspotTracker(id, settings, index.live(), hotspotStore, hotspotStore.openAsks());
    Optional.ofNullable(store.published()).ifPresent(tracker::setPublished);
    trackerLoading = new SlicedScans();
    hotspotStore.loadInto(tracker, trackerLoading);
  }

  RegionStore store() {
    return store;
  }

  HotspotTracker tracker() {
    return tracker;
  }

  RegionSettings settings() {
    return settings;
  }

  boolean isLoaded() {
    return index.isLoaded() && trackerLoading.areDone();
  }

  /** The region's time: the wall clock, or that of the last {@code REFRESH} that was answered. */
  long now() {
    RoundResult published = tracker.published();
    return settings.manual() && published != null ? published.time() : context.now();
  }

  void configure(RegionSettings changed) {
    tracker.configure(changed, now());
    boolean reindex = !changed.indexesLike(settings);
    if (!changed.privacy().equals(settings.privacy())) {
      awaitedNotes.clear();
    }
    settings = changed;
    limitedBy = null;
    dueAt = 0;
    dropUnpickableHotspots();
    if (reindex) {
      startLoading();
    }
  }

  private void dropUnpickableHotspots() {
    hotspotsChecked = true;
    drop(
        tracker.publishedUsers().stream()
            .filter(
                user ->
                    !store.hasPosition(user) || !settings.privacy().mayPick(store.profile(user)))
            .collect(Collectors.toSet()));
  }

  /** Release 0.1.0 kept a hotspot in the stored selection until the round after she said no. */
  private void checkStoredHotspots() {
    if (!hotspotsChecked) {
      dropUnpickableHotspots();
    }
  }

  void roadsChanged() {
    index.roadsChanged();
  }

  void removeCell(long cell) {
    index.removeCell(cell);
  }

  void refresh(RegionStore.Refresh refresh) {
    refreshes.add(refresh);
  }

  void apply(String user, UserUpdate update) {
    checkStoredHotspots();
    index.apply(user, update);
    if (update instanceof UserUpdate.CheckedIn checkedIn) {
      checkIn(user, checkedIn.details());
    } else if (update instanceof UserUpdate.Declined declined) {
      if (deferred.areWaiting() && tracker.isHotspot(user)) {
        deferred.add(user, declined);
      } else {
        tracker.decline(user, declined.decline());
      }
    } else if (update instanceof UserUpdate.Forgotten) {
      forget(user);
    } else if (update instanceof UserUpdate.Left
        || (update instanceof UserUpdate.ProfileChanged change
            && !settings.privacy().mayPick(change.profile()))) {
      drop(Set.of(user));
    }
  }

  /**
   * Ends their time as hotspots at once. A round may be far off, so a selection without them is
   * published first.
   */
  private void drop(Set<String> users) {
    users.forEach(user -> tracker.withdraw(user, now()));
    users.forEach(awaitedNotes::drop);
    tracker
        .publishedWithout(users)
        .ifPresent(
            result -> {
              publish(result);
              dueAt = 0;
            });
  }

  private void forget(String user) {
    deferred.erase(user);
    tracker.forget(user, now());
    drop(Set.of(user));
    tracker.publishedForgetting(user).ifPresent(this::keep);
  }

  private void checkIn(String user, CheckInDetails details) {
    AwaitedNotes.Awaited awaited = awaitedNotes.take(user, details.position()).orElse(null);
    if (awaited != null) {
      broadcast(user, awaited.pseudonym(), details, awaited.telling());
      return;
    }
    if (!tracker.isHotspot(user)) {
      return;
    }
    if (deferred.areWaiting() || (tracker.needsMap() && !index.canSnap(details.position()))) {
      deferred.add(user, new UserUpdate.CheckedIn(details));
    } else {
      broadcastIfDue(user, details);
    }
  }

  private void takeDeferred(String user, UserUpdate answer) {
    if (answer instanceof UserUpdate.Declined declined) {
      tracker.decline(user, declined.decline());
    } else {
      broadcastIfDue(user, ((UserUpdate.CheckedIn) answer).details());
    }
  }

  private void broadcastIfDue(String user, CheckInDetails details) {
    HotspotTracker.Telling telling = tracker.checkIn(user, details.position(), now()).orElse(null);
    if (telling == null) {
      return;
    }
    String pseudonym = settings.privacy().anonymous() ? pseudonyms.of(user) : null;
    broadcast(user, pseudonym, details, telling);
    if (details.note() == null && !tracker.isHotspot(user)) {
      long until = context.now() + settings.overTime().askMillis();
      awaitedNotes.add(
          user, new AwaitedNotes.Awaited(details.position(), telling, pseudonym, until));
    }
  }

  private void broadcast(
      String user,
      @Nullable String pseudonym,
      CheckInDetails details,
      HotspotTracker.Telling telling) {
    if (pseudonym == null) {
      outputs.broadcast(user, details, telling);
    } else {
      outputs.broadcastAnonymously(pseudonym, details, telling);
    }
  }

  /**
   * Loads the index, ends overdue asks and runs the rounds that are due, until told to pause.
   *
   * @param held whether a backlog is being read, in which the wall clock would expire users wrongly
   */
  void work(boolean held, BooleanSupplier pause) {
    checkStoredHotspots();
    dropWhatIsOverdue();
    limitMap();
    if (!index.load(pause) || !trackerLoading.work(pause)) {
      return;
    }
    if (deferred.areWaiting()
        && !(index.updateMap(pause) && deferred.drain(this::takeDeferred, pause))) {
      return;
    }
    if (!settings.manual() && !held) {
      tracker.expire(dependencies.gate().arrivedUpTo(context.now()));
    }
    do {
      if (round == null) {
        round = nextRound(held);
      }
    } while (round != null && advance(round, pause) && !pause.getAsBoolean());
  }

  private void dropWhatIsOverdue() {
    awaitedNotes.dropOverdue(context.now());
    RoundResult published = tracker.published();
    if (published != null
        && context.now() - keptAt > DROPPED_KEPT.toMillis()
        && published.hasDropped()) {
      keep(published.withoutDropped());
    }
  }

  @SuppressWarnings("ReferenceEquality") // The directory hands out one locator until it changes.
  private void limitMap() {
    RegionLocator locator = dependencies.directory().locator();
    if (locator != limitedBy) {
      limitedBy = locator;
      BoundingBox bounds = settings.bounds();
      index.limitTo(
          settings.overTime().asks()
              ? new AskArea(bounds, locator.overlappingBefore(id, bounds))
              : null);
    }
  }

  private @Nullable Round nextRound(boolean held) {
    if (tracker.published() == null && !dependencies.gate().hasEverCaughtUp()) {
      // After a reset, her check-ins may be read again long before her opt-out is.
      return null;
    }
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
    RoundResult result = city == null ? null : select(current);
    roundNanos += System.nanoTime() - start;
    if (city == null || result == null) {
      return false;
    }
    if (current.refresh != null) {
      store.deleteRefresh(refreshes.remove());
    }
    RoundResult published = tracker.published();
    if (current.refresh != null || published == null || !published.tellsTheSameAs(result)) {
      publish(result);
    } else if (published.hasDropped()) {
      // Those who were dropped have missed their round, and get no head start in a later one.
      keep(result);
    }
    dependencies.status().putValues(id, city.values());
    meters.roundEnded(
        result.selection(), city.values(), settings.overTime(), result.askIds().size(), roundNanos);
    round = null;
    roundNanos = 0;
    return true;
  }

  private RoundResult select(Round current) {
    if (settings.manual()) {
      tracker.expire(current.time);
    }
    // A long count must not eat into the time that people have to answer.
    long now = settings.manual() ? current.time : context.now();
    return tracker.round(current.time, now, current.refresh != null);
  }

  private void publish(RoundResult result) {
    long sequence = headers.update(id, RegionHeader::publishedOneMore).sequence();
    Set<String> known =
        tracker.published() == null ? store.takeHotspotsBeforeReset() : tracker.publishedUsers();
    outputs.selection(result, sequence, known, tracker.openAsks());
    Optional.ofNullable(tracker.published())
        .ifPresent(before -> pseudonyms.dropEnded(before, result));
    keep(result);
  }

  private void keep(RoundResult result) {
    keptAt = context.now();
    store.putPublished(result);
    tracker.setPublished(result);
  }

  void close() {
    meters.close();
    dependencies.status().removeValues(id);
  }
}
