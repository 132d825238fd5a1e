package io.freshspot.stream.messages;

import io.freshspot.city.Sharing;
import io.freshspot.internal.BoundingBox;
import io.freshspot.select.Algorithm;
import io.freshspot.select.Goal;
import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.BinaryWriter;
import io.freshspot.wire.avro.ClockKind;
import io.freshspot.wire.avro.MapKind;
import io.freshspot.wire.avro.Region;
import io.freshspot.wire.avro.SourceWeights;
import java.util.concurrent.TimeUnit;

/**
 * A region's settings, within their limits.
 *
 * @param cellResolution the H3 resolution, which counts only if {@code cells} is set
 * @param manual whether the time comes from {@code REFRESH} commands instead of the wall clock
 */
public record RegionSettings(
    BoundingBox bounds,
    Goal goal,
    Sharing sharing,
    long freshSeconds,
    int everySeconds,
    boolean cells,
    int cellResolution,
    boolean manual,
    OverTimeSettings overTime,
    PrivacySettings privacy) {

  /** Refuses a setting past its limit with an {@link IllegalArgumentException} that names it. */
  public static RegionSettings of(Region region) {
    SourceWeights weights = region.getSourceWeights();
    Algorithm algorithm = Algorithm.parse(region.getAlgorithm());
    return new RegionSettings(
        new BoundingBox(region.getSouth(), region.getWest(), region.getNorth(), region.getEast()),
        new Goal(
            region.getK(),
            region.getHops(),
            1,
            algorithm,
            region.getStickiness(),
            region.getWalkMeters()),
        new Sharing(
            region.getSocialHops(),
            weights.getOwn(),
            weights.getFriend(),
            weights.getBroadcast(),
            region.getNearbyMeters()),
        region.getFreshSeconds(),
        region.getEverySeconds(),
        region.getMap() == MapKind.CELLS,
        region.getCellResolution(),
        region.getClock() == ClockKind.MANUAL,
        new OverTimeSettings(
            region.getHalfLifeSeconds(), region.getAskSeconds(), region.getRestSeconds()),
        new PrivacySettings(
            region.getOptIn(), region.getAnonymous(), region.getMaxAccuracyMeters()));
  }

  public Region toRegion(String id) {
    return Region.newBuilder()
        .setId(id)
        .setSouth(bounds.south())
        .setWest(bounds.west())
        .setNorth(bounds.north())
        .setEast(bounds.east())
        .setK(goal.k())
        .setHops(goal.hops())
        .setFreshSeconds(freshSeconds)
        .setEverySeconds(everySeconds)
        .setStickiness(goal.stickiness())
        .setAlgorithm(goal.algorithm().label())
        .setSocialHops(sharing.socialHops())
        .setSourceWeights(new SourceWeights(sharing.own(), sharing.friend(), sharing.broadcast()))
        .setMap(cells ? MapKind.CELLS : MapKind.ROADS)
        .setClock(manual ? ClockKind.MANUAL : ClockKind.WALL)
        .setCellResolution(cellResolution)
        .setHalfLifeSeconds(overTime.halfLifeSeconds())
        .setAskSeconds(overTime.askSeconds())
        .setRestSeconds(overTime.restSeconds())
        .setOptIn(privacy.optIn())
        .setAnonymous(privacy.anonymous())
        .setMaxAccuracyMeters(privacy.maxAccuracyMeters())
        .setWalkMeters(goal.walkMeters())
        .setNearbyMeters(sharing.nearbyMeters())
        .build();
  }

  public long freshMillis() {
    return TimeUnit.SECONDS.toMillis(freshSeconds);
  }

  /** Whether an index built for the other settings serves these too. */
  public boolean indexesLike(RegionSettings other) {
    return sharing.equals(other.sharing)
        && cells == other.cells
        && cellResolution == other.cellResolution
        && privacy.optIn() == other.privacy.optIn();
  }

  public static void write(BinaryWriter out, RegionSettings settings) {
    Goal goal = settings.goal;
    Sharing sharing = settings.sharing;
    out.part(settings.bounds, RegionSettings::writeBounds);
    out.count(goal.k()).count(goal.hops()).text(goal.algorithm().label()).real(goal.stickiness());
    out.real(goal.walkMeters());
    out.count(sharing.socialHops());
    out.real(sharing.own())
        .real(sharing.friend())
        .real(sharing.broadcast())
        .real(sharing.nearbyMeters());
    out.number(settings.freshSeconds).count(settings.everySeconds);
    out.flag(settings.cells).count(settings.cellResolution).flag(settings.manual);
    out.part(settings.overTime, OverTimeSettings::write)
        .part(settings.privacy, PrivacySettings::write);
  }

  public static void writeBounds(BinaryWriter out, BoundingBox bounds) {
    out.real(bounds.south()).real(bounds.west()).real(bounds.north()).real(bounds.east());
  }

  public static RegionSettings read(BinaryReader in) {
    return new RegionSettings(
        new BoundingBox(in.real(), in.real(), in.real(), in.real()),
        new Goal(in.count(), in.count(), 1, Algorithm.parse(in.text()), in.real(), readMeters(in)),
        new Sharing(in.count(), in.real(), in.real(), in.real(), readMeters(in)),
        in.number(),
        in.count(),
        in.flag(),
        in.count(),
        in.flag(),
        OverTimeSettings.read(in),
        PrivacySettings.read(in));
  }

  /** Every kind of value that holds a region's settings has its distances from its version 2. */
  private static double readMeters(BinaryReader in) {
    return in.version() < 2 ? 0 : in.real();
  }
}
