package io.freshspot.stream;

import org.jspecify.annotations.Nullable;

/** The layout of the user stage's two stores. */
final class UserStore {
  private static final int USER = 1;
  private static final int PROFILE = 2;
  private static final int RESCAN = 3;

  /**
   * One user's half of a friendship, after its latest change.
   *
   * @param storedAt the wall-clock time from which a removal's retention counts
   */
  record Half(long time, boolean added, long storedAt) {
    static Half read(Unpack in) {
      return new Half(in.number(), in.flag(), in.number());
    }

    /** The later one wins, and on a tie a removal. */
    boolean supersedes(Half other) {
      return time > other.time || (time == other.time && other.added && !added);
    }
  }

  /**
   * How far the stored positions have been checked against an atlas.
   *
   * @param after the last user checked, or null once all have been
   */
  record Rescan(String fingerprint, @Nullable String after) {}

  private final Shelf records;
  private final Shelf friends;

  UserStore(Task task) {
    records = task.shelf(Flow.USER_RECORDS);
    friends = task.shelf(Flow.USER_FRIENDS);
  }

  /** The user's record; a blank one if nothing is stored. */
  UserRecord user(String id) {
    UserRecord user = records.get(key(USER, id), UserRecord::read);
    return user == null ? new UserRecord() : user;
  }

  void putUser(String id, UserRecord user) {
    if (user.isBlank()) {
      records.delete(key(USER, id));
    } else {
      records.put(key(USER, id), user.write());
    }
  }

  /** Scans user id → {@link UserRecord}, past the given id; the empty id is before all. */
  Shelf.Scan usersAfter(String id) {
    return records.scan(Pack.key().tag(USER), key(USER, id));
  }

  @Nullable UserProfile profile(String id) {
    return records.get(key(PROFILE, id), UserProfile::read);
  }

  void putProfile(String id, UserProfile profile) {
    records.put(key(PROFILE, id), Pack.value().part(profile, UserProfile::write));
  }

  void deleteProfile(String id) {
    records.delete(key(PROFILE, id));
  }

  @Nullable Half half(String id, String friend) {
    return friends.get(Pack.key().text(id).text(friend), Half::read);
  }

  void putHalf(String id, String friend, Half half) {
    Pack value = Pack.value().number(half.time).flag(half.added).number(half.storedAt);
    friends.put(Pack.key().text(id).text(friend), value);
  }

  void deleteHalf(String id, String friend) {
    friends.delete(Pack.key().text(id).text(friend));
  }

  /** Scans friend id → {@link Half}, past the given friend; the empty id is before all. */
  Shelf.Scan halvesAfter(String id, String friend) {
    return friends.scan(Pack.key().text(id), Pack.key().text(id).text(friend));
  }

  Shelf.Scan allHalves() {
    return friends.scan(Pack.key());
  }

  Rescan rescan() {
    Rescan rescan =
        records.get(Pack.key().tag(RESCAN), in -> new Rescan(in.text(), in.optional(Unpack::text)));
    return rescan == null ? new Rescan("", null) : rescan;
  }

  void putRescan(Rescan rescan) {
    Pack value = Pack.value().text(rescan.fingerprint).optional(rescan.after, Pack::text);
    records.put(Pack.key().tag(RESCAN), value);
  }

  private static Pack key(int kind, String id) {
    return Pack.key().tag(kind).text(id);
  }
}
