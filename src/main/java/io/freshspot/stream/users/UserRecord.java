package io.freshspot.stream.users;

import io.freshspot.stream.messages.RegionGeneration;
import io.freshspot.stream.messages.TimedPosition;
import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.BinaryWriter;
import io.freshspot.stream.store.StoredFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the user stage keeps of a user, apart from her profile and friends. Mutable. */
final class UserRecord {
  @Nullable TimedPosition position;

  /** When the position was stored, by the wall clock; retention counts from here. */
  long storedAt;

  /** The region that has been told of her. */
  @Nullable RegionGeneration region;

  /** Events about her dated up to this moment are ignored. */
  long forgottenUpTo = Long.MIN_VALUE;

  /** Regions that have not yet had all of her friend list, with the last friend that each had. */
  final Map<RegionGeneration, String> transfers = new LinkedHashMap<>();

  boolean isBlank() {
    return position == null && forgottenUpTo == Long.MIN_VALUE && transfers.isEmpty();
  }

  BinaryWriter write() {
    return BinaryWriter.value(StoredFormat.USER_RECORD)
        .optional(position, TimedPosition::write)
        .number(storedAt)
        .optional(region, RegionGeneration::write)
        .number(forgottenUpTo)
        .list(
            transfers.entrySet(),
            (out, transfer) ->
                out.part(transfer.getKey(), RegionGeneration::write).text(transfer.getValue()));
  }

  static UserRecord read(BinaryReader in) {
    UserRecord user = new UserRecord();
    user.position = in.optional(TimedPosition::read);
    user.storedAt = in.number();
    user.region = in.optional(RegionGeneration::read);
    user.forgottenUpTo = in.number();
    for (int left = in.count(); left > 0; left--) {
      user.transfers.put(RegionGeneration.read(in), in.text());
    }
    return user;
  }
}
