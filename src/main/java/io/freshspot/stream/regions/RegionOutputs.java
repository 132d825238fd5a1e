package io.freshspot.stream.regions;

import static java.util.Objects.requireNonNull;

import io.freshspot.city.Junction;
import io.freshspot.city.RoadDetails;
import io.freshspot.select.Hotspot;
import io.freshspot.select.Selection;
import io.freshspot.stream.hotspots.HotspotTracker;
import io.freshspot.stream.hotspots.OpenAsk;
import io.freshspot.stream.hotspots.RoundResult;
import io.freshspot.stream.messages.CheckInDetails;
import io.freshspot.stream.messages.TimedPosition;
import io.freshspot.stream.runtime.RegionMeters;
import io.freshspot.stream.task.StageContext;
import io.freshspot.stream.task.TopologyNames;
import io.freshspot.wire.Cluster;
import io.freshspot.wire.Topic;
import io.freshspot.wire.avro.Ask;
import io.freshspot.wire.avro.AskState;
import io.freshspot.wire.avro.Broadcast;
import io.freshspot.wire.avro.ChosenHotspot;
import io.freshspot.wire.avro.ToldRoad;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes one region's records to the public topics, and counts them. */
final class RegionOutputs {
  /** With the longest ids, so many roads make a record of half a megabyte. */
  private static final int MOST_ROADS_LISTED = 1000;

  private final String region;
  private final StageContext context;
  private final Cluster cluster;
  private final RegionMeters meters;

  RegionOutputs(String region, StageContext context, Cluster cluster, RegionMeters meters) {
    this.region = region;
    this.context = context;
    this.cluster = cluster;
    this.meters = meters;
  }

  /** Sends a selection, given who the hotspots were before. */
  void selection(RoundResult result, long sequence, Set<String> before, List<OpenAsk> asks) {
    Map<String, OpenAsk> askOf = asks.stream().collect(Collectors.toMap(OpenAsk::user, ask -> ask));
    Selection selection = result.selection();
    Set<String> after = result.users();
    var record =
        new io.freshspot.wire.avro.Selection(
            region,
            sequence,
            Instant.ofEpochMilli(result.time()),
            selection.users(),
            selection.baseline(),
            selection.welfare(),
            selection.upperBound(),
            selection.hotspots().stream()
                .map(hotspot -> toRecord(hotspot, result, askOf.get(hotspot.user())))
                .toList(),
            after.stream().filter(user -> !before.contains(user)).toList(),
            before.stream().filter(user -> !after.contains(user)).toList());
    context.send(TopologyNames.TO_HOTSPOTS, region, cluster.codec(Topic.HOTSPOTS), record);
    meters.replaced(record.getRemoved().size());
  }

  private static ChosenHotspot toRecord(
      Hotspot hotspot, RoundResult result, @Nullable OpenAsk ask) {
    List<RoadDetails> roads = requireNonNull(result.roads().get(hotspot.user()));
    // She may have got further since the round that this path is from.
    int behind = roads.size() + 1 - hotspot.path().size();
    List<Junction> walked = ask == null ? List.of() : ask.path().subList(0, behind);
    return new ChosenHotspot(
        hotspot.user(),
        hotspot.gain(),
        PathRecords.waypoints(hotspot.path(), roads, behind),
        hotspot.chance(),
        result.askIds().get(hotspot.user()),
        PathRecords.waypoints(walked, roads, 0),
        PathRecords.meters(roads.subList(behind, roads.size())));
  }

  void broadcast(String user, CheckInDetails checkIn, HotspotTracker.Telling telling) {
    TimedPosition at = checkIn.position();
    send(
        draft(checkIn, telling)
            .setUser(user)
            .setLat(at.lat())
            .setLon(at.lon())
            .setAsk(telling.askId()));
  }

  /** Leaves out the ask as well, whose record names her. */
  void broadcastAnonymously(
      String pseudonym, CheckInDetails checkIn, HotspotTracker.Telling telling) {
    Junction at = requireNonNull(telling.junction());
    send(draft(checkIn, telling).setUser(pseudonym).setLat(at.lat()).setLon(at.lon()));
  }

  private Broadcast.Builder draft(CheckInDetails checkIn, HotspotTracker.Telling telling) {
    List<ToldRoad> roads =
        telling.roads().stream()
            .limit(MOST_ROADS_LISTED)
            .map(road -> new ToldRoad(road.from(), road.to()))
            .toList();
    return Broadcast.newBuilder()
        .setRegion(region)
        .setTime(Instant.ofEpochMilli(checkIn.position().time()))
        .setPlace(checkIn.place())
        .setNote(checkIn.note())
        .setRoads(roads);
  }

  private void send(Broadcast.Builder broadcast) {
    context.send(
        TopologyNames.TO_BROADCASTS, region, cluster.codec(Topic.BROADCASTS), broadcast.build());
    meters.broadcast();
  }

  void ask(OpenAsk ask, AskState state, long time) {
    Ask record =
        new Ask(
            ask.id(),
            region,
            ask.user(),
            state,
            Instant.ofEpochMilli(time),
            Instant.ofEpochMilli(ask.deadline()),
            PathRecords.askWaypoints(ask.path(), ask.roads()),
            PathRecords.meters(ask.roads()),
            PathRecords.line(ask.path(), ask.roads()));
    context.send(TopologyNames.TO_ASKS, ask.user(), cluster.codec(Topic.ASKS), record);
    if (state != AskState.ASKED) {
      meters.askEnded(state);
    }
  }
}
