package io.freshspot.stream.messages;

import static java.util.Comparator.comparing;

import io.freshspot.city.Ids;
import io.freshspot.city.Interests;
import io.freshspot.city.RoadName;
import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.BinaryWriter;
import io.freshspot.wire.avro.Profile;
import io.freshspot.wire.avro.RoadsOfInterest;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Whether a user may be picked and what she wants to know, as of a moment.
 *
 * @param optsIn whether the record itself said {@code eligible: true}, and did not leave it to the
 *     default
 */
public record UserProfile(
    EventTime time, boolean eligible, boolean optsIn, @Nullable Interests interests) {
  private static final Comparator<RoadName> ROADS =
      comparing(RoadName::from, Ids.ORDER).thenComparing(RoadName::to, Ids.ORDER);

  private static final Comparator<Interests.Circle> CIRCLES =
      Comparator.comparingDouble(Interests.Circle::lat)
          .thenComparingDouble(Interests.Circle::lon)
          .thenComparingDouble(Interests.Circle::radiusMeters);

  private static final Comparator<Interests> INTERESTS =
      comparing(Interests::roads, itemByItem(ROADS))
          .thenComparing(Interests::circles, itemByItem(CIRCLES));

  private static final Comparator<UserProfile> ON_A_TIE =
      comparing((UserProfile profile) -> profile.interests, Comparator.nullsFirst(INTERESTS))
          .thenComparing(UserProfile::optsIn);

  public static UserProfile of(Profile profile, EventTime time, boolean statesEligible) {
    RoadsOfInterest wanted = profile.getInterests();
    return new UserProfile(
        time,
        profile.getEligible(),
        profile.getEligible() && statesEligible,
        wanted == null ? null : interests(wanted));
  }

  private static Interests interests(RoadsOfInterest wanted) {
    return new Interests(
        wanted.getRoads().stream().map(r -> new RoadName(r.getFrom(), r.getTo())).toList(),
        wanted.getCircles().stream()
            .map(c -> new Interests.Circle(c.getLat(), c.getLon(), c.getRadiusMeters()))
            .toList());
  }

  /** The later one wins; in doubt an opt-out, and on a tie then the larger, field by field. */
  public boolean supersedes(UserProfile stored) {
    if (eligible != stored.eligible) {
      return eligible
          ? !EventTime.withdrawalWins(stored.time, time)
          : EventTime.withdrawalWins(time, stored.time);
    }
    int order = time.compareToStored(stored.time);
    return order > 0 || (order == 0 && ON_A_TIE.compare(this, stored) > 0);
  }

  public UserProfile at(EventTime other) {
    return new UserProfile(other, eligible, optsIn, interests);
  }

  /** The same interests, of a user who may not be picked. */
  public UserProfile optedOut() {
    return new UserProfile(time, false, false, interests);
  }

  private static <T> Comparator<List<T>> itemByItem(Comparator<T> order) {
    return (a, b) -> {
      for (int i = 0; i < Math.min(a.size(), b.size()); i++) {
        int comparison = order.compare(a.get(i), b.get(i));
        if (comparison != 0) {
          return comparison;
        }
      }
      return Integer.compare(a.size(), b.size());
    };
  }

  public static void write(BinaryWriter out, UserProfile profile) {
    out.part(profile.time, EventTime::write)
        .flag(profile.eligible)
        .optional(profile.interests, UserProfile::writeInterests)
        .flag(profile.optsIn);
  }

  private static void writeInterests(BinaryWriter out, Interests interests) {
    out.list(interests.roads(), (o, road) -> o.text(road.from()).text(road.to()))
        .list(interests.circles(), (o, c) -> o.real(c.lat()).real(c.lon()).real(c.radiusMeters()));
  }

  public static UserProfile read(BinaryReader in) {
    EventTime time = EventTime.read(in);
    boolean eligible = in.flag();
    Interests interests = in.optional(UserProfile::readInterests);
    // Version 1 did not keep whether the field was given. In doubt, she has not opted in.
    return new UserProfile(time, eligible, in.version() >= 2 && in.flag(), interests);
  }

  private static Interests readInterests(BinaryReader in) {
    return new Interests(
        in.list(i -> new RoadName(i.text(), i.text())),
        in.list(i -> new Interests.Circle(i.real(), i.real(), i.real())));
  }
}
