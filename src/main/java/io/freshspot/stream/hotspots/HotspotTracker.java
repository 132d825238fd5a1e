package io.freshspot.stream.hotspots;

import io.freshspot.city.Junction;
import io.freshspot.city.LiveCity;
import io.freshspot.city.RoadDetails;
import io.freshspot.city.RoadMap;
import io.freshspot.city.RoadName;
import io.freshspot.city.RoadValues;
import io.freshspot.select.Hotspot;
import io.freshspot.select.Selection;
import io.freshspot.stream.messages.DeclineDetails;
import io.freshspot.stream.messages.OverTimeSettings;
import io.freshspot.stream.messages.RegionSettings;
import io.freshspot.stream.messages.TimedPosition;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One region's hotspots over time. It decides which check-ins are broadcast, remembers what they
 * told, and picks hotspots in each round. Times are the region's. Not thread-safe.
 */
public final class HotspotTracker {
  /** What a broadcast check-in answers and tells. It has a junction only if {@link #needsMap}. */
  public record Telling(
      @Nullable String askId, @Nullable Junction junction, List<RoadName> roads) {}

  /** What the last selection without asks was worked out from, and its result. */
  private record Solved(
      RoadValues withoutMemory, RegionSettings settings, long tellings, RoundResult result) {}

  private final LiveCity live;
  private final HotspotJournal journal;
  private final RegionSelector selector;
  private final RoadMemory memory = new RoadMemory();
  private final Asks asks;

  private RegionSettings settings;
  private @Nullable RoundResult published;
  private Set<String> publishedUsers = Set.of();

  /** In a region without asks, the users whose check-ins are broadcast. */
  private Set<String> broadcasters = Set.of();

  private @Nullable Solved solved;
  private long tellings;

  /** The values of the last round, unless that was before a restart. */
  private @Nullable RoadValues lastValues;

  /** Records of answers and told roads may be many, and are loaded afterwards. */
  public HotspotTracker(
      String region,
      RegionSettings settings,
      LiveCity live,
      HotspotJournal journal,
      List<OpenAsk> openAsks) {
    this.settings = settings;
    this.live = live;
    this.journal = journal;
    selector = new RegionSelector(region);
    asks = new Asks(live, journal, openAsks);
  }

  public void loadAnswers(String user, AnswerRecord answers) {
    asks.chances().put(user, answers);
  }

  public void loadTold(RoadName road, long time) {
    memory.tell(road, time);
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

  public void configure(RegionSettings changed, long now) {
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
    int junction = live.junctionAt(position.lat(), position.lon());
    return junction == RoadMap.NONE
        ? Optional.empty()
        : Optional.of(live.city().map().junction(junction));
  }

  private List<RoadName> tell(List<Junction> junctions, long time) {
    List<RoadName> roads = PathRoads.names(live.city().map(), junctions);
    for (RoadName road : roads) {
      if (settings.overTime().remembers() && memory.tell(road, time)) {
        journal.roadTold(road, time);
        tellings++;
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
  }

  /** Ends the asks that have yet to go along this road. */
  public void roadClosed(RoadName road, long now) {
    asks.withdrawIf(ask -> ask.leadsAlong(road), now);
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
    }
    return faded;
  }

  /**
   * Picks the hotspots of the city, which must have caught up. New asks begin here, so a result
   * that does not tell the same as the published one must be published.
   *
   * @param requested whether a result is wanted even if only time has passed since the last
   */
  public RoundResult round(long time, long now, boolean requested) {
    OverTimeSettings overTime = settings.overTime();
    RoadMap map = live.city().map();
    asks.withdrawIf(ask -> !ask.canGoOn(map), now);
    live.setFreshness(
        overTime.remembers() ? memory.freshness(map, time, overTime.halfLifeMillis()) : null);
    asks.chances().update(overTime, now);
    lastValues = live.city().values();
    return overTime.asks() ? fillFreePlaces(time, now) : select(time, requested);
  }

  private RoundResult fillFreePlaces(long time, long now) {
    List<Hotspot> open =
        asks.all().stream().map(ask -> new Hotspot(ask.user(), 0, ask.ahead())).toList();
    Selection selection = selector.fill(live.city(), settings.goal(), open);
    Set<String> picked =
        selection.hotspots().stream().map(Hotspot::user).collect(Collectors.toSet());
    asks.withdrawIf(ask -> !picked.contains(ask.user()), now);
    for (Hotspot hotspot : selection.hotspots()) {
      if (asks.of(hotspot.user()) == null) {
        asks.begin(hotspot, live.city().map(), now, now + settings.overTime().askMillis());
      }
    }
    // The selection's own bound holds only while its asks stay.
    RoadValues values = live.city().values();
    double everyRoad =
        IntStream.range(0, values.map().roadCount()).mapToDouble(values::value).sum();
    return result(time, selection)
        .withLooseBound(Math.max(selection.upperBound(), selection.baseline() + everyRoad));
  }

  @SuppressWarnings("ReferenceEquality") // A city hands out the same values until it changes.
  private RoundResult select(long time, boolean requested) {
    RoadValues plain = live.city().values().withoutMemory();
    boolean unchanged =
        solved != null
            && solved.withoutMemory == plain
            && solved.settings.equals(settings)
            && solved.tellings == tellings;
    if (solved != null && unchanged && !(requested && settings.overTime().remembers())) {
      return new RoundResult(
          time,
          solved.result.selection(),
          Map.of(),
          solved.result.roads(),
          solved.result.undecayed());
    }
    List<Hotspot> previous = published == null ? List.of() : published.warmStart();
    RoundResult result = result(time, selector.select(live.city(), settings.goal(), previous));
    solved = new Solved(plain, settings, tellings, result);
    return result;
  }

  private RoundResult result(long time, Selection selection) {
    Map<String, String> askIds =
        asks.all().stream().collect(Collectors.toMap(OpenAsk::user, OpenAsk::id));
    Map<String, List<RoadDetails>> roads =
        RecordRoom.fitSelection(selection.hotspots().stream().map(this::wholeWalk).toList());
    if (!settings.overTime().remembers()) {
      return new RoundResult(time, selection, askIds, roads, null);
    }
    RoadValues plain = live.city().values().withoutMemory();
    List<Junction> visited =
        selection.hotspots().stream().flatMap(hotspot -> hotspot.path().stream()).toList();
    double worth = PathRoads.numbers(plain.map(), visited).mapToDouble(plain::worth).sum();
    return new RoundResult(
        time,
        selection,
        askIds,
        roads,
        new RoundResult.Undecayed(plain.baseline(), worth, memory.lastToldAt()));
  }

  private RecordRoom.Walk wholeWalk(Hotspot hotspot) {
    OpenAsk ask = asks.of(hotspot.user());
    return ask == null
        ? new RecordRoom.Walk(
            hotspot.user(), hotspot.path(), live.city().map().along(hotspot.path()))
        : new RecordRoom.Walk(hotspot.user(), ask.path(), ask.roads());
  }
}
