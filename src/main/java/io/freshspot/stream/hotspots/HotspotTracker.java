package io.freshspot.stream.hotspots;

import static java.util.Objects.requireNonNull;

import io.freshspot.city.Junction;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadName;
import io.freshspot.city.RoadValues;
import io.freshspot.select.Hotspot;
import io.freshspot.stream.messages.DeclineDetails;
import io.freshspot.stream.messages.RegionSettings;
import io.freshspot.stream.messages.TimedPosition;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One region's hotspots over time. It decides which check-ins are broadcast, remembers what they
 * told, and turns each round's plan into a result and asks. Times are the region's. Not
 * thread-safe.
 */
public final class HotspotTracker {
  /** What a broadcast check-in answers and tells. It has a junction only if {@link #needsMap}. */
  public record Telling(
      @Nullable String askId, @Nullable Junction junction, List<RoadName> roads) {}

  /** What has happened since the round under way began, and what its plan cannot know. */
  private record SinceRoundBegan(Set<String> withdrawn, Set<RoadName> closed) {}

  private final CityLink city;
  private final HotspotJournal journal;
  private final RoadMemory memory = new RoadMemory();
  private final Asks asks;

  private RegionSettings settings;
  private @Nullable RoundResult published;
  private Set<String> publishedUsers = Set.of();

  /** In a region without asks, the users whose check-ins are broadcast. */
  private Set<String> broadcasters = Set.of();

  private @Nullable SinceRoundBegan since;

  /** The values of the last round, unless that was before a restart. */
  private @Nullable RoadValues lastValues;

  /** Records of answers and told roads may be many, and are loaded afterwards. */
  public HotspotTracker(
      RegionSettings settings, CityLink city, HotspotJournal journal, List<OpenAsk> openAsks) {
    this.settings = settings;
    this.city = city;
    this.journal = journal;
    asks = new Asks(city, journal, openAsks);
  }

  public void loadAnswers(String user, AnswerRecord answers) {
    city.tellPlanner(planner -> planner.putAnswers(user, answers));
  }

  /** Notes a telling, and gives false if the road was told as late before. */
  public boolean loadTold(RoadName road, long time) {
    boolean isNews = memory.tell(road, time);
    if (isNews) {
      city.tellPlanner(planner -> planner.tell(road, time));
    }
    return isNews;
  }

  /** Notes the result that subscribers now have. */
  public void setPublished(RoundResult result) {
    published = result;
    publishedUsers = result.users();
    // People who agreed to one path have not agreed to more, should asks be turned off.
    broadcasters = result.askIds().isEmpty() ? publishedUsers : Set.of();
  }

  public @Nullable RoundResult published() {
    return published;
  }

  /** The hotspots of the published result, in their order. */
  public Set<String> publishedUsers() {
    return publishedUsers;
  }

  /** Other settings call off the round under way. */
  public void configure(RegionSettings changed, long now) {
    since = changed.equals(settings) ? since : null;
    boolean otherClock = changed.manual() != settings.manual();
    settings = changed;
    if (!changed.overTime().asks() || otherClock) {
      withdrawAll(now);
    }
  }

  /** Oldest first. */
  public List<OpenAsk> openAsks() {
    return asks.all();
  }

  /** Whether a check-in of this user may be broadcast. */
  public boolean isHotspot(String user) {
    return settings.overTime().asks() ? asks.of(user) != null : broadcasters.contains(user);
  }

  /** Whether {@link #checkIn} looks at the city's map. */
  public boolean needsMap() {
    return settings.overTime().asks()
        || settings.overTime().remembers()
        || settings.privacy().anonymous();
  }

  /** Takes a user's newest check-in, and gives what it tells if it is to be broadcast. */
  public Optional<Telling> checkIn(String user, TimedPosition position, long now) {
    if (!isHotspot(user)) {
      return Optional.empty();
    }
    OpenAsk ask = asks.of(user);
    if (ask != null) {
      return answer(ask, position);
    }
    if (now - position.time() >= settings.freshMillis()) {
      return Optional.empty();
    }
    List<Junction> here = needsMap() ? junctionAt(position).stream().toList() : List.of();
    if (here.isEmpty() && settings.privacy().anonymous()) {
      // There is no junction to show in place of where she is.
      return Optional.empty();
    }
    return Optional.of(
        new Telling(null, here.isEmpty() ? null : here.get(0), tell(here, position.time())));
  }

  private Optional<Telling> answer(OpenAsk ask, TimedPosition position) {
    OptionalInt index = ask.indexOf(position, junctionAt(position).map(Junction::id).orElse(null));
    if (index.isEmpty()) {
      return Optional.empty();
    }
    List<RoadName> roads = tell(ask.path().subList(0, index.getAsInt() + 1), position.time());
    asks.reach(ask, index.getAsInt(), position.time(), settings.overTime().askMillis());
    return Optional.of(new Telling(ask.id(), ask.path().get(index.getAsInt()), roads));
  }

  private Optional<Junction> junctionAt(TimedPosition position) {
    RoadMap map = city.map();
    int junction = city.snap(map, position.lat(), position.lon());
    return junction == RoadMap.NONE ? Optional.empty() : Optional.of(map.junction(junction));
  }

  private List<RoadName> tell(List<Junction> junctions, long time) {
    List<RoadName> roads = PathRoads.names(city.map(), junctions);
    for (RoadName road : roads) {
      if (settings.overTime().remembers() && loadTold(road, time)) {
        journal.roadTold(road, time);
      }
    }
    return roads;
  }

  public void decline(String user, DeclineDetails decline) {
    asks.decline(user, decline);
  }

  /** Ends the ask of a user who has left or opted out. */
  public void withdraw(String user, long now) {
    asks.withdraw(user, now);
    if (since != null) {
      since.withdrawn.add(user);
    }
  }

  /** Ends the asks that have yet to go along this road. */
  public void roadClosed(RoadName road, long now) {
    asks.withdrawIf(ask -> ask.leadsAlong(road), now);
    if (since != null) {
      since.closed.add(road);
    }
  }

  public void withdrawAll(long now) {
    asks.withdrawIf(ask -> true, now);
  }

  /**
   * The published result without these users, if it has any of them. It must be published at once.
   */
  public Optional<RoundResult> publishedWithout(Set<String> users) {
    if (published == null || Collections.disjoint(publishedUsers, users)) {
      return Optional.empty();
    }
    // A selection names no ask that has ended.
    Set<String> gone = new HashSet<>(users);
    published.askIds().keySet().stream().filter(user -> asks.of(user) == null).forEach(gone::add);
    return Optional.of(published.without(gone, lastValues));
  }

  /** The published result without any trace of a user who is no hotspot now, if it has one. */
  public Optional<RoundResult> publishedForgetting(String user) {
    return Optional.ofNullable(published)
        .filter(
            result -> result.warmStart().stream().anyMatch(hotspot -> hotspot.user().equals(user)))
        .map(result -> result.withoutWarmStartOf(user));
  }

  /** Ends her ask, and erases her record of answers. */
  public void forget(String user, long now) {
    asks.forget(user, now);
  }

  /** Ends the asks whose deadlines lie before this moment. */
  public void expire(long time) {
    asks.expire(time);
  }

  /** Erases a record of answers that has been kept long enough. */
  public void dropAnswers(String user) {
    asks.dropAnswers(user);
  }

  /** Forgets when a road was told if that no longer counts, and tells whether it did. */
  public boolean dropIfFaded(RoadName road, long toldAt, long now) {
    boolean faded = RoadMemory.hasFaded(toldAt, now, settings.overTime().halfLifeMillis());
    if (faded) {
      memory.drop(road);
      city.tellPlanner(planner -> planner.dropTold(road));
    }
    return faded;
  }

  /**
   * Gives what a {@link RoundPlanner} needs for a round. Events may go on until {@link #endRound}.
   *
   * @param requested whether a result is wanted even if only time has passed since the last
   */
  public RoundPlanner.Request beginRound(long time, boolean requested) {
    since = new SinceRoundBegan(new HashSet<>(), new HashSet<>());
    return new RoundPlanner.Request(
        settings,
        time,
        requested,
        asks.all(),
        published == null ? List.of() : published.warmStart());
  }

  /** Takes the place of another tracker between {@link #beginRound} and {@link #endRound}. */
  public void continueRoundOf(HotspotTracker other) {
    since = other.since;
  }

  /**
   * Takes the plan for the round that began last, less those who have withdrawn since or whose ask
   * has ended. New asks begin here, so a result that does not tell the same as the published one
   * must be published.
   */
  public RoundResult endRound(RoundPlanner.Plan plan, long now) {
    Set<String> gone = goneSince(requireNonNull(since), plan);
    since = null;
    lastValues = plan.values();
    RoadMap map = plan.values().map();
    List<Hotspot> hotspots = plan.selection().hotspots();
    if (settings.overTime().asks()) {
      Set<String> picked = hotspots.stream().map(Hotspot::user).collect(Collectors.toSet());
      asks.withdrawIf(
          ask -> !plan.goingOn().contains(ask.user()) || !picked.contains(ask.user()), now);
      for (Hotspot hotspot : hotspots) {
        if (asks.of(hotspot.user()) == null && !gone.contains(hotspot.user())) {
          asks.begin(hotspot, map, now, now + settings.overTime().askMillis());
        }
      }
    }
    RoundResult result =
        new RoundResult(
            plan.request().time(),
            plan.selection(),
            asks.all().stream().collect(Collectors.toMap(OpenAsk::user, OpenAsk::id)),
            RecordRoom.fitSelection(hotspots.stream().map(each -> wholeWalk(each, map)).toList()),
            plan.undecayed(),
            hotspots,
            plan.looseBound());
    return gone.isEmpty() ? result : result.without(gone, plan.values()).withoutDropped();
  }

  private Set<String> goneSince(SinceRoundBegan changes, RoundPlanner.Plan plan) {
    Set<String> hadAsk =
        plan.request().asks().stream().map(OpenAsk::user).collect(Collectors.toSet());
    Set<String> gone = new HashSet<>();
    for (Hotspot hotspot : plan.selection().hotspots()) {
      String user = hotspot.user();
      boolean needsAsk = settings.overTime().asks() && asks.of(user) == null;
      if (changes.withdrawn.contains(user)
          || (needsAsk
              && (hadAsk.contains(user)
                  || PathRoads.leadsAlongAny(hotspot.path(), changes.closed)))) {
        gone.add(user);
      }
    }
    return gone;
  }

  private RecordRoom.Walk wholeWalk(Hotspot hotspot, RoadMap map) {
    OpenAsk ask = asks.of(hotspot.user());
    return ask == null
        ? new RecordRoom.Walk(hotspot.user(), hotspot.path(), map.along(hotspot.path()))
        : new RecordRoom.Walk(hotspot.user(), ask.path(), ask.roads());
  }
}
