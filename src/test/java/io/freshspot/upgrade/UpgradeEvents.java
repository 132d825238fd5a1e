package io.freshspot.upgrade;

import static io.freshspot.testing.Events.checkIn;
import static io.freshspot.testing.Events.friends;
import static java.time.temporal.ChronoUnit.SECONDS;

import com.uber.h3core.H3Core;
import com.uber.h3core.util.LatLng;
import io.freshspot.testing.Events;
import io.freshspot.wire.avro.Change;
import io.freshspot.wire.avro.CheckIn;
import io.freshspot.wire.avro.Circle;
import io.freshspot.wire.avro.MapKind;
import io.freshspot.wire.avro.NamedRoad;
import io.freshspot.wire.avro.Profile;
import io.freshspot.wire.avro.Region;
import io.freshspot.wire.avro.Road;
import io.freshspot.wire.avro.RoadEnd;
import io.freshspot.wire.avro.RoadsOfInterest;
import io.freshspot.wire.avro.SourceWeights;
import io.freshspot.wire.avro.Waypoint;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/**
 * The events of the upgrade test, in batches. They are laid out so that losing an event, or
 * forgetting a removal, changes a city.
 *
 * <p>The region {@link #TOWN} has one street, and two roads apart from it that are worth far more.
 * The region {@link #FIELDS} has no map, and grows a disc of H3 cells.
 */
final class UpgradeEvents {
  static final String TOWN = "town";
  static final String FIELDS = "fields";
  static final int K = 3;

  private static final double TOWN_LAT = 48.85;
  private static final double FIELDS_LAT = 45.75;
  private static final double LON = 2.35;
  private static final int STREET_ROADS = 20;
  private static final int CELL_RESOLUTION = 9;
  private static final H3Core H3 = loadH3();
  private static final List<Long> CELLS =
      H3.gridDisk(H3.latLngToCell(FIELDS_LAT, LON, CELL_RESOLUTION), 2);

  /** Only a user who has opted out stands here, so she is picked as soon as that is lost. */
  private static final RoadEnd PARK = junction("park", 10, 0);

  /** Reached only after the first selection, so that a cold run would pick other hotspots. */
  private static final RoadEnd MARKET = junction("market", 20, 0);

  @SuppressWarnings("TimeInStaticInitializer") // Any moment will do that is still fresh.
  private static final Instant START = Instant.now().minusSeconds(600).truncatedTo(SECONDS);

  private UpgradeEvents() {}

  /** With a stickiness of 1, a hotspot is never replaced for a better one. */
  static Region town(int k) {
    return Events.region(TOWN, TOWN_LAT, LON).setK(k).setHops(1).setStickiness(1).build();
  }

  static List<SpecificRecord> regionsAndRoads() {
    List<SpecificRecord> events = new ArrayList<>();
    events.add(town(K));
    events.add(
        Events.region(FIELDS, FIELDS_LAT, LON)
            .setMap(MapKind.CELLS)
            .setCellResolution(CELL_RESOLUTION)
            .setK(K)
            .setStickiness(1)
            .setSourceWeights(SourceWeights.newBuilder().setFriend(0.5).build())
            .build());
    for (int i = 0; i < STREET_ROADS; i++) {
      events.add(road(street(i), street(i + 1), 1 + i / 8.0, at(0)));
    }
    events.add(road(PARK, junction("park-end", 10, 1), 500, at(0)));
    events.add(road(MARKET, junction("market-end", 20, 1), 100, at(0)));
    events.add(road(street(0), street(5), 2, at(0)));
    return events;
  }

  static List<SpecificRecord> firstUsers() {
    List<SpecificRecord> events = new ArrayList<>();
    for (int i = 0; i < 10; i++) {
      events.add(checkIn("town-" + i, at(2), street(2 * i)));
      events.add(friends("town-" + i, "town-" + (i + 3) % 10, at(2)));
    }
    for (int i = 0; i < CELLS.size(); i++) {
      events.add(checkIn("fields-" + i, at(2), cell(i)));
    }
    events.add(friends("fields-1", "fields-9", at(2)));
    events.add(profile("private", at(2)).setEligible(false).build());
    events.add(interested("town-1", at(2)));
    // Beside another user and not eligible, so that forgetting her replaces no hotspot.
    events.add(profile("forgotten", at(2)).setEligible(false).build());
    events.add(checkIn("forgotten", at(2), street(4)));
    events.add(friends("forgotten", "town-7", at(2)));
    return events;
  }

  /** Removals of each kind, a cell that is left empty, and arrivals at the best roads. */
  static List<SpecificRecord> laterChanges() {
    return List.of(
        Events.forget("forgotten", at(4)),
        Events.unfriend("town-0", "town-3", at(4)),
        Road.newBuilder(road(street(0), street(5), 2, at(4))).setChange(Change.REMOVED).build(),
        checkIn("fields-18", at(4), cell(17)),
        checkIn("private", at(4), PARK),
        checkIn("trader", at(4), MARKET));
  }

  static List<SpecificRecord> waitingForTheRegistry() {
    return List.of(
        checkIn("waiting", at(5), street(7)),
        friends("town-2", "town-8", at(5)),
        interested("town-4", at(5)),
        road(street(3), street(9), 3, at(5)));
  }

  /** One of any number of batches that have every kind of event and overwrite nothing. */
  static List<SpecificRecord> traffic(int batch) {
    String user = "visitor-" + batch;
    String brief = "brief-" + batch;
    RoadEnd place = street(batch % STREET_ROADS);
    return List.of(
        checkIn(user, at(6), place),
        friends(user, "trader", at(6)),
        interested(user, at(6)),
        checkIn("hiker-" + batch, at(6), cell(batch % 10)),
        road(place, junction("lane-" + batch, -1, batch % STREET_ROADS), 0.25, at(6)),
        checkIn(brief, at(6), place),
        Events.forget(brief, at(7)),
        Events.refresh(TOWN, at(7)));
  }

  /** Each is older than something that the release stored, and would change the town if applied. */
  static List<SpecificRecord> outdated() {
    return List.of(
        checkIn("forgotten", at(3), street(11)),
        friends("town-0", "town-3", at(3)),
        road(street(0), street(5), 2, at(3)),
        checkIn("trader", at(3), street(1)),
        profile("town-1", at(1)).build());
  }

  /** Users whose profiles and friends have to follow them from the user stage's stores. */
  static List<SpecificRecord> movesToTheFields() {
    return List.of(
        checkIn("town-1", at(8), cell(2)),
        checkIn("town-4", at(8), cell(12)),
        checkIn("private", at(8), cell(5)));
  }

  static CheckIn returnToThePark() {
    return checkIn("private", at(9), PARK);
  }

  static CheckIn checkInAt(String user, Waypoint place) {
    return checkIn(
        user, at(8).minusMillis(1), end(place.getNode(), place.getLat(), place.getLon()));
  }

  /** The map that {@link #FIELDS} grows, for the expectation alone: it knows only roads. */
  static List<Road> cellRoads() {
    List<Road> roads = new ArrayList<>();
    for (int i = 0; i < CELLS.size(); i++) {
      for (int j = 0; j < i; j++) {
        if (H3.areNeighborCells(CELLS.get(i), CELLS.get(j))) {
          roads.add(Events.road(FIELDS, cell(i), cell(j), at(0)));
        }
      }
    }
    return roads;
  }

  static RoadEnd street(int number) {
    return junction("street-" + number, 0, number);
  }

  private static Instant at(int second) {
    return START.plusSeconds(second);
  }

  private static Road road(RoadEnd from, RoadEnd to, double weight, Instant time) {
    return Road.newBuilder(Events.road(TOWN, from, to, time)).setWeight(weight).build();
  }

  private static Profile.Builder profile(String user, Instant time) {
    return Profile.newBuilder().setUser(user).setTime(time);
  }

  private static Profile interested(String user, Instant time) {
    NamedRoad market = NamedRoad.newBuilder().setFrom("market").setTo("market-end").build();
    RoadEnd centre = street(6);
    Circle circle =
        Circle.newBuilder()
            .setLat(centre.getLat())
            .setLon(centre.getLon())
            .setRadiusMeters(400)
            .build();
    return profile(user, time)
        .setInterests(
            RoadsOfInterest.newBuilder()
                .setRoads(List.of(market))
                .setCircles(List.of(circle))
                .build())
        .build();
  }

  private static RoadEnd junction(String id, int row, int column) {
    return end(id, TOWN_LAT + row * 0.001, LON + column * 0.001);
  }

  private static RoadEnd cell(int number) {
    LatLng centre = H3.cellToLatLng(CELLS.get(number));
    return end(H3.h3ToString(CELLS.get(number)), centre.lat, centre.lng);
  }

  private static RoadEnd end(String id, double lat, double lon) {
    return RoadEnd.newBuilder().setNode(id).setLat(lat).setLon(lon).build();
  }

  private static H3Core loadH3() {
    try {
      return H3Core.newInstance();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
