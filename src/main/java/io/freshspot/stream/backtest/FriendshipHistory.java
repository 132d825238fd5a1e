package io.freshspot.stream.backtest;

import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.HashSet;
import java.util.Set;

/** Who is friends with whom, from changes that come in time order. On a tie a removal wins. */
public final class FriendshipHistory {
  private record Pair(String first, String second) {}

  private final Set<Pair> friends = new HashSet<>();
  private final Object2IntOpenHashMap<String> counts = new Object2IntOpenHashMap<>();
  private final Set<Pair> removedAtLatest = new HashSet<>();
  private long latest = Long.MIN_VALUE;

  /** Applies a change, and tells whether the friendship began or ended by it. */
  public boolean change(String user, String friend, boolean added, long time) {
    Pair pair = user.compareTo(friend) < 0 ? new Pair(user, friend) : new Pair(friend, user);
    if (time > latest) {
      latest = time;
      removedAtLatest.clear();
    }
    if (!added) {
      removedAtLatest.add(pair);
    }
    boolean changed =
        added ? !removedAtLatest.contains(pair) && friends.add(pair) : friends.remove(pair);
    if (changed) {
      counts.addTo(user, added ? 1 : -1);
      counts.addTo(friend, added ? 1 : -1);
    }
    return changed;
  }

  /** Counts her friends whether or not they are present. */
  public int friendCount(String user) {
    return counts.getInt(user);
  }
}
