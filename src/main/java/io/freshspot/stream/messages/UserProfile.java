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

/** Whether a user may be picked and what she wants to know, as of a moment. */
public record UserProfile(long time, boolean eligible, @Nullable Interests interests) {
  private static final Comparator<RoadName> ROADS =
      comparing(RoadName::from, Ids.ORDER).thenComparing(RoadName::to, Ids.ORDER);

  private static final Comparator<Interests.Circle> CIRCLES =
      Comparator.comparingDouble(Interests.Circle::lat)
          .thenComparingDouble(Interests.Circle::lon)
          .thenComparingDouble(Interests.Circle::radiusMeters);

  private static final Comparator<Interests> INTERESTS =
      comparing(Interests::roads, itemByItem(ROADS))
          .thenComparing(Interests::circles, itemByItem(CIRCLES));

  private static final Comparator<UserProfile> ORDER =
      Comparator.comparingLong(UserProfile::time)
          .thenComparing(UserProfile::eligible)
          .thenComparing(UserProfile::interests, Comparator.nullsFirst(INTERESTS));

  public static UserProfile of(Profile profile) {
    RoadsOfInterest wanted = profile.getInterests();
    return new UserProfile(
        profile.getTime().toEpochMilli(),
        profile.getEligible(),
        wanted == null ? null : interests(wanted));
  }

  private static Interests interests(RoadsOfInterest wanted) {
    return new Interests(
        wanted.getRoads().stream().map(r -> new RoadName(r.getFrom(), r.getTo())).toList(),
        wanted.getCircles().stream()
            .map(c -> new Interests.Circle(c.getLat(), c.getLon(), c.getRadiusMeters()))
            .toList());
  }

  /** The later one wins; on a tie the larger, field by field. */
  public boolean supersedes(UserProfile other) {
    return ORDER.compare(this, other) > 0;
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
    out.number(profile.time)
        .flag(profile.eligible)
        .optional(profile.interests, UserProfile::writeInterests);
  }

  private static void writeInterests(BinaryWriter out, Interests interests) {
    out.list(interests.roads(), (o, road) -> o.text(road.from()).text(road.to()))
        .list(interests.circles(), (o, c) -> o.real(c.lat()).real(c.lon()).real(c.radiusMeters()));
  }

  public static UserProfile read(BinaryReader in) {
    return new UserProfile(in.number(), in.flag(), in.optional(UserProfile::readInterests));
  }

  private static Interests readInterests(BinaryReader in) {
    return new Interests(
        in.list(i -> new RoadName(i.text(), i.text())),
        in.list(i -> new Interests.Circle(i.real(), i.real(), i.real())));
  }
}
