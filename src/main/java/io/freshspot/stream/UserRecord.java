package io.freshspot.stream;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the user stage keeps of a user, apart from her profile and friends. Mutable. */
final class UserRecord {
  @Nullable Position position;

  /** When the position was stored, by the wall clock; retention counts from here. */
  long storedAt;

  /** The region that has been told of her. */
  @Nullable Home home;

  /** Events about her dated up to this moment are ignored. */
  long forgottenUpTo = Long.MIN_VALUE;

  /** Regions that have not yet had all of her friend list, with the last friend that each had. */
  final Map<Home, String> transfers = new LinkedHashMap<>();

  boolean isBlank() {
    return position == null && forgottenUpTo == Long.MIN_VALUE && transfers.isEmpty();
  }

  Pack write() {
    return Pack.value()
        .optional(position, Position::write)
        .number(storedAt)
        .optional(home, Home::write)
        .number(forgottenUpTo)
        .list(
            transfers.entrySet(),
            (out, transfer) -> out.part(transfer.getKey(), Home::write).text(transfer.getValue()));
  }

  static UserRecord read(Unpack in) {
    UserRecord user = new UserRecord();
    user.position = in.optional(Position::read);
    user.storedAt = in.number();
    user.home = in.optional(Home::read);
    user.forgottenUpTo = in.number();
    for (int left = in.count(); left > 0; left--) {
      user.transfers.put(Home.read(in), in.text());
    }
    return user;
  }
}
