package io.freshspot.city;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.Arrays;

/** Numbers a city's users, present or not, and keeps their junctions and friends. */
final class Users {
  static final int UNKNOWN = -1;

  private final Object2IntOpenHashMap<String> numbers = new Object2IntOpenHashMap<>();
  private final IntArrayList free = new IntArrayList();
  private final IntLists friends = new IntLists(0);
  private String[] ids = new String[0];
  private int[] junctions = new int[0];
  private int limit;

  /** The user's number, or {@link #UNKNOWN}. */
  int find(String id) {
    return numbers.getOrDefault(id, UNKNOWN);
  }

  /** The user's number; a new user is absent and has no friends. */
  int number(String id) {
    int user = find(id);
    if (user == UNKNOWN) {
      user = free.isEmpty() ? limit++ : free.popInt();
      if (user == ids.length) {
        int capacity = user + user / 2 + 64;
        ids = Arrays.copyOf(ids, capacity);
        junctions = Arrays.copyOf(junctions, capacity);
        friends.grow(capacity);
      }
      ids[user] = id;
      junctions[user] = RoadMap.NONE;
      numbers.put(id, user);
    }
    return user;
  }

  /** Frees the number of an absent user without friends for someone else. */
  void release(int user) {
    numbers.removeInt(ids[user]);
    ids[user] = "";
    free.add(user);
  }

  /** Every user's number is below this. */
  int limit() {
    return limit;
  }

  String id(int user) {
    return ids[user];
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
