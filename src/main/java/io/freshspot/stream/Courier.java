package io.freshspot.stream;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Tells regions about users, so that each region holds exactly the positions, profiles and
 * friendship halves of the users whose home it is. It changes a {@link UserRecord}, and the caller
 * stores that.
 */
final class Courier {
  /** With the longest ids, this many friends make a record of 130 KB. */
  private static final int FRIENDS_PER_RECORD = 500;

  /** Records of friends sent on the spot. The rest wait, so a popular user stalls nobody. */
  private static final int FIRST_RECORDS = 2;

  private static final int RECORDS_PER_RESUME = 40;

  private final Task task;
  private final UserStore store;

  Courier(Task task, UserStore store) {
    this.task = task;
    this.store = store;
  }

  /** Passes news to a region, if there is one. */
  void tell(@Nullable Home home, String id, News news) {
    if (home != null) {
      RegionEvent event = new RegionEvent.FromUser(home.generation(), id, news);
      task.send(Flow.USERS_TO_REGIONS, home.region(), event.bytes());
    }
  }

  /** Tells of one changed half. A region that she is leaving must hear of a removal too. */
  void tellFriend(String id, UserRecord user, String friend, boolean held) {
    News news = new News.Friends(List.of(friend), held);
    tell(user.home, id, news);
    for (Home leaving : user.transfers.keySet()) {
      if (!held && !leaving.equals(user.home)) {
        tell(leaving, id, news);
      }
    }
  }

  /**
   * Takes a user out of her region and sends her profile and friends to another, or to none. The
   * caller sends her position afterwards, so that she is never picked before her profile is known.
   *
   * @return whether her home changed
   */
  boolean move(String id, UserRecord user, Atlas.@Nullable Listing listing) {
    Home home = listing == null ? null : listing.home();
    if (Objects.equals(home, user.home)) {
      return false;
    }
    boolean resumeUnderWay = !user.transfers.isEmpty();
    if (user.home != null) {
      tell(user.home, id, new News.Left());
      user.transfers.put(user.home, "");
    }
    user.home = home;
    if (home != null) {
      UserProfile profile = store.profile(id);
      if (profile != null) {
        tell(home, id, new News.ProfileChanged(profile));
      }
      user.transfers.put(home, "");
    }
    if (!resumeUnderWay) {
      transfer(id, user, FIRST_RECORDS);
    }
    return true;
  }

  /** Sends the next part of her friend list to the regions that still wait for it. */
  void resume(String id, UserRecord user) {
    transfer(id, user, RECORDS_PER_RESUME);
  }

  private void transfer(String id, UserRecord user, int records) {
    for (Home region : List.copyOf(user.transfers.keySet())) {
      String last = user.transfers.getOrDefault(region, "");
      Shelf.Scan halves = store.halvesAfter(id, last);
      for (int i = 0; i < records && !halves.finished(); i++) {
        List<String> friends = new ArrayList<>();
        for (Shelf.Entry entry : halves.next(FRIENDS_PER_RECORD)) {
          last = entry.key().text();
          if (UserStore.Half.read(entry.value()).added()) {
            friends.add(last);
          }
        }
        if (!friends.isEmpty()) {
          tell(region, id, new News.Friends(friends, region.equals(user.home)));
        }
      }
      if (halves.finished()) {
        user.transfers.remove(region);
      } else {
        user.transfers.put(region, last);
      }
    }
    if (!user.transfers.isEmpty()) {
      // Through the topic, where it is part of the transaction and shows as lag.
      task.send(Flow.USERS_TO_USERS, id, new UserEvent.ResumeTransfers().bytes());
    }
  }
}
