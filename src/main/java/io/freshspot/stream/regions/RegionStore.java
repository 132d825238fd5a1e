package io.freshspot.stream.regions;

import io.freshspot.internal.RegionRemoval;
import io.freshspot.stream.hotspots.RoundResult;
import io.freshspot.stream.messages.RegionGeneration;
import io.freshspot.stream.messages.TimedPosition;
import io.freshspot.stream.messages.UserProfile;
import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.BinaryStore;
import io.freshspot.stream.store.BinaryWriter;
import io.freshspot.stream.store.StoredFormat;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The layout of one generation of one region in the region stage's two stores. */
final class RegionStore {
  // The first byte of each key in the records store.
  static final int HEADER = 1;
  static final int ROAD = 2;
  static final int REFRESH = 3;
  static final int CELL = 4;
  static final int POSITION = 5;
  static final int PROFILE = 6;
  private static final int PUBLISHED = 7;
  static final int ASK = 8;
  static final int ANSWERS = 9;
  static final int TOLD = 10;
  static final int DEFERRED = 11;
  static final int PSEUDONYM = 12;

  private static final int FIRST_HALF = 0b01;
  private static final int SECOND_HALF = 0b10;
  private static final int BOTH_HALVES = FIRST_HALF | SECOND_HALF;

  /** A {@code REFRESH} that is still to be answered, known by its offset. */
  record Refresh(long offset, long time) {}

  private final BinaryStore records;
  private final BinaryStore friendships;
  private final RegionGeneration generation;
  private final RoadStore roads;

  RegionStore(
      BinaryStore records,
      BinaryStore friendships,
      RegionGeneration generation,
      RegionRemoval removal) {
    roads = new RoadStore(records, generation.region(), removal);
    this.records = records;
    this.friendships = friendships;
    this.generation = generation;
  }

  RegionGeneration generation() {
    return generation;
  }

  RoadStore roads() {
    return roads;
  }

  void putCell(long cell, long now) {
    records.put(key(CELL).number(cell), BinaryWriter.value(StoredFormat.CELL).number(now));
  }

  /** Scans H3 cell → when it last saw a check-in. */
  BinaryStore.Scan cells() {
    return records.scan(key(CELL));
  }

  void putPosition(String user, TimedPosition position) {
    records.put(
        key(POSITION).text(user),
        BinaryWriter.value(StoredFormat.REGION_POSITION).part(position, TimedPosition::write));
  }

  boolean hasPosition(String user) {
    return records.get(key(POSITION).text(user), StoredFormat.REGION_POSITION, TimedPosition::read)
        != null;
  }

  /** Scans user → {@link TimedPosition}. */
  BinaryStore.Scan positions() {
    return records.scan(key(POSITION));
  }

  void putProfile(String user, @Nullable UserProfile profile) {
    if (profile == null) {
      records.delete(key(PROFILE).text(user));
    } else {
      records.put(
          key(PROFILE).text(user),
          BinaryWriter.value(StoredFormat.REGION_PROFILE).part(profile, UserProfile::write));
    }
  }

  @Nullable UserProfile profile(String user) {
    return records.get(key(PROFILE).text(user), StoredFormat.REGION_PROFILE, UserProfile::read);
  }

  /** Scans user → {@link UserProfile}. */
  BinaryStore.Scan profiles() {
    return records.scan(key(PROFILE));
  }

  void deleteUser(String user) {
    records.delete(key(POSITION).text(user));
    putProfile(user, null);
  }

  /**
   * Sets or clears a user's half of a friendship. The two halves are two bits of one entry, whose
   * key names the two in either order. A new entry has the friend first, so that all that wait for
   * one user lie together when her list arrives.
   *
   * @return whether the friendship began or ceased to count
   */
  boolean putHalf(String user, String friend, boolean held) {
    BinaryWriter key = friendshipKey(user, friend);
    int bit = FIRST_HALF;
    int old = halves(key);
    if (old == 0) {
      key = friendshipKey(friend, user);
      bit = SECOND_HALF;
      old = halves(key);
    }
    int halves = held ? old | bit : old & ~bit;
    if (halves == old) {
      return false;
    }
    if (halves == 0) {
      friendships.delete(key);
    } else {
      friendships.put(key, BinaryWriter.value(StoredFormat.REGION_FRIENDSHIP).tag(halves));
    }
    return halves == BOTH_HALVES || old == BOTH_HALVES;
  }

  void expectHalves(String user, List<String> friends) {
    List<BinaryWriter> keys = new ArrayList<>(friends.size());
    friends.forEach(friend -> keys.add(friendshipKey(friend, user)));
    friendships.expect(keys);
  }

  private int halves(BinaryWriter key) {
    return Objects.requireNonNullElse(
        friendships.get(key, StoredFormat.REGION_FRIENDSHIP, BinaryReader::tag), 0);
  }

  /** Scans user and friend → halves. */
  BinaryStore.Scan friendships() {
    return friendships.scan(friendshipPrefix());
  }

  static boolean hasBothHalves(BinaryReader friendship) {
    return friendship.tag() == BOTH_HALVES;
  }

  void putRefresh(Refresh refresh, long now) {
    records.put(
        key(REFRESH).number(refresh.offset),
        BinaryWriter.value(StoredFormat.REFRESH).number(now).number(refresh.time));
  }

  void deleteRefresh(Refresh refresh) {
    records.delete(key(REFRESH).number(refresh.offset));
  }

  /** The unanswered refreshes, oldest first. */
  Deque<Refresh> refreshes() {
    Deque<Refresh> refreshes = new ArrayDeque<>();
    for (BinaryStore.Entry entry : records.scan(key(REFRESH)).next(Integer.MAX_VALUE)) {
      BinaryReader value = entry.value(StoredFormat.REFRESH);
      value.number();
      refreshes.add(new Refresh(entry.key().number(), value.number()));
    }
    return refreshes;
  }

  @Nullable RoundResult published() {
    return records.get(
        key(PUBLISHED).tag(0), StoredFormat.PUBLISHED_SELECTION, RoundEncoding::read);
  }

  void putPublished(RoundResult published) {
    records.put(key(PUBLISHED).tag(0), RoundEncoding.write(published));
  }

  void putHotspotsBeforeReset(List<String> users) {
    records.put(
        key(PUBLISHED).tag(1),
        BinaryWriter.value(StoredFormat.HOTSPOTS_BEFORE_RESET).list(users, BinaryWriter::text));
  }

  /** Whom subscribers still take for hotspots, if the state was reset. It is given once. */
  Set<String> takeHotspotsBeforeReset() {
    List<String> users =
        records.get(
            key(PUBLISHED).tag(1),
            StoredFormat.HOTSPOTS_BEFORE_RESET,
            in -> in.list(BinaryReader::text));
    if (users == null) {
      return Set.of();
    }
    records.delete(key(PUBLISHED).tag(1));
    return new LinkedHashSet<>(users);
  }

  /** The moment at which a backlog stopped users from expiring, if it still does. */
  @Nullable Long expiryStop() {
    return records.get(key(PUBLISHED).tag(2), StoredFormat.EXPIRY_STOP, BinaryReader::number);
  }

  void putExpiryStop(@Nullable Long time) {
    if (time == null) {
      records.delete(key(PUBLISHED).tag(2));
    } else {
      records.put(key(PUBLISHED).tag(2), BinaryWriter.value(StoredFormat.EXPIRY_STOP).number(time));
    }
  }

  /** Scans that together cover all that this generation stored, but for the roads. */
  List<BinaryStore.Scan> everything() {
    List<BinaryStore.Scan> scans = new ArrayList<>(List.of(friendships()));
    for (int kind = REFRESH; kind <= PSEUDONYM; kind++) {
      scans.add(records.scan(key(kind)));
    }
    return scans;
  }

  /** The start of the keys of one kind of entry. */
  BinaryWriter key(int kind) {
    return BinaryWriter.key().tag(kind).part(generation, RegionGeneration::write);
  }

  private BinaryWriter friendshipPrefix() {
    return BinaryWriter.key().part(generation, RegionGeneration::write);
  }

  private BinaryWriter friendshipKey(String first, String second) {
    return friendshipPrefix().text(first).text(second);
  }
}
