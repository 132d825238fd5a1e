package io.freshspot.stream.regions;

import io.freshspot.city.RoadValues;
import io.freshspot.stream.hotspots.HotspotTracker;
import io.freshspot.stream.hotspots.RoundPlanner;
import io.freshspot.stream.hotspots.RoundResult;
import io.freshspot.stream.index.AskArea;
import io.freshspot.stream.index.CityIndex;
import io.freshspot.stream.index.IndexWorker;
import io.freshspot.stream.messages.CheckInDetails;
import io.freshspot.stream.messages.RegionSettings;
import io.freshspot.stream.messages.UserUpdate;
import io.freshspot.stream.runtime.LogText;
import io.freshspot.stream.runtime.RegionLocator;
import io.freshspot.stream.runtime.RegionMeters;
import io.freshspot.stream.runtime.StageDependencies;
import io.freshspot.stream.store.SlicedScans;
import io.freshspot.stream.task.StageContext;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A defined region on the task that owns it. It joins the index, the hotspots and the rounds. */
final class ActiveRegion {
  private record RunningRound(
      RoundSchedule.Round round, CompletableFuture<IndexWorker.Timed<RoundPlanner.Plan>> plan) {}

  /**
   * What was due at one moment, and so may follow the check-ins that came before it.
   *
   * @param expiry asks with an earlier deadline are overdue
   * @param refreshes how many had come
   */
  private record DueWork(boolean endsRound, long expiry, long refreshes) {}

  /** The work on a map for the deferred check-ins that are numbered below {@code covers}. */
  private record MapUpdate(CompletableFuture<?> job, long covers, DueWork dueAtStart) {}

  /** How long a dropped hotspot stays in the stored warm start if no round comes. */
  private static final Duration DROPPED_KEPT = Duration.ofHours(1);

  private static final Logger LOG = LoggerFactory.getLogger(ActiveRegion.class);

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
  private final RoundSchedule schedule;

  private RegionSettings settings;
  private RegionIndex index;
  private HotspotTracker tracker;
  private SlicedScans trackerLoading;
  private @Nullable RunningRound running;
  private @Nullable MapUpdate mapUpdate;
  private boolean indexLacksChanges;
  private boolean hotspotsChecked;
  private @Nullable RegionLocator limitedBy;
  private long keptAt;

  ActiveRegion(
      String id,
      RegionSettings settings,
      @Nullable CityIndex warm,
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
    schedule = new RoundSchedule(store, dependencies, context.now());
    keptAt = context.now();
    startLoading(warm != null && warm.fits(settings) ? warm : null);
  }

  /** Builds all that is in memory anew from the stores. */
  private void startLoading(@Nullable CityIndex warm) {
    mapUpdate = null;
    indexLacksChanges = false;
    index = new RegionIndex(store, settings, warm, dependencies.threads(), context::now);
    tracker = new HotspotTracker(settings, index, hotspotStore, hotspotStore.openAsks());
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

  RegionIndex index() {
    return index;
  }

  RoundSchedule schedule() {
    return schedule;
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
    if (!changed.equals(settings)) {
      // Its result might break the new settings. A REFRESH that it answers is still waiting.
      running = null;
    }
    settings = changed;
    limitedBy = null;
    schedule.dueNow();
    dropUnpickableHotspots();
    if (reindex) {
      reload();
    }
  }

  private void reload() {
    running = null;
    limitedBy = null;
    index.close();
    schedule.dueNow();
    startLoading(null);
  }

  /**
   * If check-ins wait for a map, the planned round ends only after the new city has served them.
   */
  private void reloadAfterRound() {
    if (!deferred.areWaiting()) {
      endRoundIfPlanned();
    }
    RunningRound planned = running;
    HotspotTracker before = tracker;
    reload();
    running = planned;
    tracker.continueRoundOf(before);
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

  void apply(String user, UserUpdate update) {
    checkStoredHotspots();
    index.apply(user, update);
    if (update instanceof UserUpdate.CheckedIn checkedIn) {
      checkIn(user, checkedIn.details());
    } else if (update instanceof UserUpdate.Declined declined) {
      if (deferred.has(user)) {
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
              schedule.dueNow();
            });
  }

  private void forget(String user) {
    deferred.erase(user);
    tracker.forget(user, now());
    drop(Set.of(user));
    tracker.publishedForgetting(user).ifPresent(this::keep);
  }

  private void checkIn(String user, CheckInDetails details) {
    if (broadcastIfAwaited(user, details) || !tracker.isHotspot(user)) {
      return;
    }
    if (deferred.has(user) || lacksMapFor(details)) {
      deferred.add(user, new UserUpdate.CheckedIn(details));
    } else {
      broadcastIfDue(user, details);
    }
  }

  /** The check-in that ended an ask may come once more, with a note. */
  private boolean broadcastIfAwaited(String user, CheckInDetails details) {
    AwaitedNotes.Awaited awaited = awaitedNotes.take(user, details.position()).orElse(null);
    if (awaited != null) {
      broadcast(user, awaited.pseudonym(), details, awaited.telling());
    }
    return awaited != null;
  }

  private boolean lacksMapFor(CheckInDetails details) {
    return tracker.needsMap() && !index.canSnap(details.position());
  }

  private boolean canTake(UserUpdate answer) {
    return !(answer instanceof UserUpdate.CheckedIn checkedIn && lacksMapFor(checkedIn.details()));
  }

  private void takeDeferred(String user, UserUpdate answer) {
    if (answer instanceof UserUpdate.Declined declined) {
      tracker.decline(user, declined.decline());
    } else if (answer instanceof UserUpdate.CheckedIn checkedIn
        && !broadcastIfAwaited(user, checkedIn.details())) {
      broadcastIfDue(user, checkedIn.details());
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

  /** Loads the index, ends overdue asks, and ends and begins rounds, until told to pause. */
  void work(BooleanSupplier pause) {
    checkStoredHotspots();
    dropWhatIsOverdue();
    boolean planning = running != null && !running.plan.isDone();
    if (planning && index.dropChangesIfOverfull() && !indexLacksChanges) {
      indexLacksChanges = true;
      LOG.warn(
          "Region {} will be loaded again, as more changed during one round than the heap can queue",
          LogText.quoted(id));
    }
    if (indexLacksChanges) {
      if (planning) {
        if (!deferred.areWaiting()) {
          tracker.expire(dueWork().expiry);
        }
        return;
      }
      reloadAfterRound();
    }
    limitMap();
    if (!index.work(pause) || !trackerLoading.work(pause)) {
      return;
    }
    // First, as the round's result or an expiry might end her time as a hotspot.
    answerDeferred(pause);
    if (!deferred.areWaiting()) {
      mapUpdate = null;
      carryOut(dueWork());
      while (endRoundIfPlanned() && !pause.getAsBoolean()) {
        running = beginRound();
      }
    }
  }

  private void answerDeferred(BooleanSupplier pause) {
    if (!deferred.areWaiting()) {
      return;
    }
    if (mapUpdate == null) {
      mapUpdate = new MapUpdate(index.updateMap(), deferred.end(), dueWork());
    }
    MapUpdate update = mapUpdate;
    if (!update.job.isDone()) {
      deferred.drain(0, this::canTake, this::takeDeferred, pause);
      return;
    }
    update.job.join();
    if (deferred.drain(update.covers, this::canTake, this::takeDeferred, pause)) {
      mapUpdate = null;
      // To wait for the later ones too would let one hotspot stop the region's rounds.
      if (deferred.areWaiting()) {
        carryOut(update.dueAtStart);
      }
    }
  }

  private DueWork dueWork() {
    // In a backlog, an answer in time may be still to come.
    boolean expires = !settings.manual() && !dependencies.gate().isOn(context.now());
    return new DueWork(
        running != null && running.plan.isDone(),
        expires ? dependencies.gate().arrivedUpTo(context.now()) : Long.MIN_VALUE,
        schedule.refreshesSoFar());
  }

  private void carryOut(DueWork due) {
    if (due.endsRound) {
      endRoundIfPlanned();
    }
    tracker.expire(due.expiry);
    if (running == null && (!settings.manual() || schedule.isNextRefreshAmong(due.refreshes))) {
      running = beginRound();
    }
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
      index.limitTo(AskArea.of(id, settings, locator));
    }
  }

  private @Nullable RunningRound beginRound() {
    RoundSchedule.Round round = schedule.next(settings, tracker.published(), context.now());
    if (round == null) {
      return null;
    }
    if (settings.manual()) {
      tracker.expire(round.time());
    }
    RoundPlanner.Request request = tracker.beginRound(round.time(), round.refresh() != null);
    return new RunningRound(round, index.plan(round.cutoff(), request));
  }

  private boolean endRoundIfPlanned() {
    if (running == null || !running.plan.isDone()) {
      return false;
    }
    RoundSchedule.Round round = running.round;
    IndexWorker.Timed<RoundPlanner.Plan> plan = running.plan.join();
    running = null;
    schedule.ended(round);
    // A long count must not eat into the time that people have to answer.
    RoundResult result =
        tracker.endRound(plan.result(), settings.manual() ? round.time() : context.now());
    RoundResult published = tracker.published();
    if (round.refresh() != null || published == null || !published.tellsTheSameAs(result)) {
      publish(result);
    } else if (published.hasDropped()) {
      // Those who were dropped have missed their round, and get no head start in a later one.
      keep(result);
    }
    RoadValues values = plan.result().values();
    dependencies.status().putValues(id, values);
    meters.roundEnded(
        result.selection(), values, settings.overTime(), result.askIds().size(), plan.nanos());
    return true;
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
    index.close();
    meters.close();
    dependencies.status().removeValues(id);
  }
}
