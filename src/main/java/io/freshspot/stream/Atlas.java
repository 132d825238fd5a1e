package io.freshspot.stream;

import io.freshspot.city.Ids;
import io.freshspot.wire.avro.Region;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The regions as one instance knows them at one moment. Immutable. */
final class Atlas {
  /** A region as the directory topic lists it. */
  record Listing(Home home, RegionSettings settings) {
    byte[] bytes() {
      return Pack.value().part(home, Home::write).part(settings, RegionSettings::write).bytes();
    }

    static Listing read(byte[] bytes) {
      Unpack in = Unpack.value(bytes);
      return new Listing(Home.read(in), RegionSettings.read(in));
    }
  }

  private final Map<String, Listing> byId;
  private final Listing[] smallestFirst;
  private final String fingerprint;

  Atlas(Map<String, Listing> listings) {
    byId = Map.copyOf(listings);
    smallestFirst = byId.values().toArray(Listing[]::new);
    Arrays.sort(
        smallestFirst,
        Comparator.comparingDouble((Listing listing) -> listing.settings.bounds().area())
            .thenComparing(listing -> listing.home.region(), Ids.ORDER));
    Pack borders = Pack.key();
    for (Listing listing : smallestFirst) {
      borders.part(listing.home, Home::write).part(listing.settings.bounds(), Bounds::write);
    }
    fingerprint = UUID.nameUUIDFromBytes(borders.bytes()).toString();
  }

  /** The smallest region that contains a position, if any does. */
  @Nullable Listing locate(Position position) {
    for (Listing listing : smallestFirst) {
      if (listing.settings.bounds().contains(position.lat(), position.lon())) {
        return listing;
      }
    }
    return null;
  }

  Set<String> ids() {
    return byId.keySet();
  }

  /** Equal for atlases that send every position to the same place, whatever else differs. */
  String fingerprint() {
    return fingerprint;
  }

  /** Every region's settings, in id order. */
  List<Region> regions() {
    return byId.values().stream()
        .map(listing -> listing.settings.toRegion(listing.home.region()))
        .sorted(Comparator.comparing(Region::getId, Ids.ORDER))
        .toList();
  }
}
