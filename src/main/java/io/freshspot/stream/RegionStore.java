package io.freshspot.stream;

import io.freshspot.city.Ids;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The layout of one generation of one region in the region stage's two stores. */
final class RegionStore {
  // The first byte of each key in the records store.
  static final int HEAD = 1;
  static final int ROAD = 2;
  static final int REFRESH = 3;
  private static final int CELL = 4;
  private static final int POSITION = 5;
  private static final int PROFILE = 6;
  private static final int PUBLISHED = 7;

  private static final int BOTH_HALVES = 0b11;

  /** A {@code REFRESH} that is still to be answered, known by its offset. */
  record Refresh(long offset, long time) {}

  private final Shelf records;
  private final Shelf friendships;
  private final Home home;
  private final RoadStore roads;

  RegionStore(Shelf records, Shelf friendships, Home home, long removedAt) {
    roads = new RoadStore(records, home.region(), removedAt);
    this.records = records;
    this.friendships = friendships;
    this.home = home;
  }

  Home home() {
    return home;
  }

  RoadStore roads() {
    return roads;
  }

  void putCell(long cell) {
    records.put(key(CELL).number(cell), Pack.value());
  }

  /** Scans H3 cell → nothing. */
  Shelf.Scan cells() {
    return records.scan(key(CELL));
  }

  void putPosition(String user, Position position) {
    records.put(key(POSITION).text(user), Pack.value().part(position, Position::write));
  }

  /** Scans user → {@link Position}. */
  Shelf.Scan positions() {
    return records.scan(key(POSITION));
  }

  void putProfile(String user, @Nullable UserProfile profile) {
    if (profile == null) {
      records.delete(key(PROFILE).text(user));
    } else {
      records.put(key(PROFILE).text(user), Pack.value().part(profile, UserProfile::write));
    }
  }

  /** Scans user → {@link UserProfile}. */
  Shelf.Scan profiles() {
    return records.scan(key(PROFILE));
  }

  void deleteUser(String user) {
    records.delete(key(POSITION).text(user));
    putProfile(user, null);
  }

  /**
   * Sets or clears a user's half of a friendship. The two halves are two bits of one entry.
   *
   * @return whether the friendship began or ceased to count
   */
  boolean putHalf(String user, String friend, boolean held) {
    boolean first = Ids.ORDER.compare(user, friend) < 0;
    Pack key = friendshipPrefix().text(first ? user : friend).text(first ? friend : user);
    int bit = first ? 0b01 : 0b10;
    int old = Objects.requireNonNullElse(friendships.get(key, Unpack::tag), 0);
    int halves = held ? old | bit : old & ~bit;
    if (halves == old) {
      return false;
    }
    if (halves == 0) {
      friendships.delete(key);
    } else {
      friendships.put(key, Pack.value().tag(halves));
    }
    return halves == BOTH_HALVES || old == BOTH_HALVES;
  }

  /** Scans user and friend → halves. */
  Shelf.Scan friendships() {
    return friendships.scan(friendshipPrefix());
  }

  static boolean hasBothHalves(Shelf.Entry friendship) {
    return friendship.value().tag() == BOTH_HALVES;
  }

  void putRefresh(Refresh refresh, long now) {
    records.put(key(REFRESH).number(refresh.offset), Pack.value().number(now).number(refresh.time));
  }

  void deleteRefresh(Refresh refresh) {
    records.delete(key(REFRESH).number(refresh.offset));
  }

  /** The unanswered refreshes, oldest first. */
  Deque<Refresh> refreshes() {
    Deque<Refresh> refreshes = new ArrayDeque<>();
    for (Shelf.Entry entry : records.scan(key(REFRESH)).next(Integer.MAX_VALUE)) {
      Unpack value = entry.value();
      value.number();
      refreshes.add(new Refresh(entry.key().number(), value.number()));
    }
    return refreshes;
  }

  @Nullable Published published() {
    return records.get(key(PUBLISHED).tag(0), Published::read);
  }

  void putPublished(Published published) {
    records.put(key(PUBLISHED).tag(0), published.write());
  }

  /** Scans that together cover all that this generation stored, but for the roads. */
  List<Shelf.Scan> everything() {
    List<Shelf.Scan> scans = new ArrayList<>(List.of(friendships()));
    for (int kind = REFRESH; kind <= PUBLISHED; kind++) {
      scans.add(records.scan(key(kind)));
    }
    return scans;
  }

  private Pack key(int kind) {
    return Pack.key().tag(kind).part(home, Home::write);
  }

  private Pack friendshipPrefix() {
    return Pack.key().part(home, Home::write);
  }
}
