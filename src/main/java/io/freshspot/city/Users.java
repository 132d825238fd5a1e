package io.freshspot.city;

import io.freshspot.city.social.IdTable;
import io.freshspot.city.social.IntLists;
import java.util.Arrays;
import java.util.List;

/** Numbers a city's users, present or not, and keeps their junctions and friends. */
final class Users {
  static final int UNKNOWN = IdTable.UNKNOWN;

  private final IdTable ids = new IdTable();
  private final IntLists friends = new IntLists(0);
  private int[] junctions = new int[0];

  /** The user's number, or {@link #UNKNOWN}. */
  int find(String id) {
    return ids.find(id);
  }

  /** As {@link IdTable#findAll}. */
  void findAll(List<String> some, int start, int[] numbers) {
    ids.findAll(some, start, numbers);
  }

  /** The user's number; a new user is absent and has no friends. */
  int number(String id) {
    int user = find(id);
    if (user == UNKNOWN) {
      user = ids.add(id);
      if (user == junctions.length) {
        int capacity = user + user / 2 + 64;
        junctions = Arrays.copyOf(junctions, capacity);
        friends.grow(capacity);
      }
      junctions[user] = RoadMap.NONE;
    }
    return user;
  }

  /** Frees the number of an absent user without friends for someone else. */
  void release(int user) {
    ids.remove(user);
  }

  /** Every user's number is below this. */
  int limit() {
    return ids.limit();
  }

  String id(int user) {
    return ids.id(user);
  }

  int junction(int user) {
    return junctions[user];
  }

  void setJunction(int user, int junction) {
    junctions[user] = junction;
  }

  IntLists friends() {
    return friends;
  }

  /** Looks through the shorter of the two lists, so a popular user costs nothing extra. */
  boolean areFriends(int a, int b) {
    return friends.size(a) <= friends.size(b) ? friends.contains(a, b) : friends.contains(b, a);
  }
}
