package io.freshspot.stream;

import java.util.List;
import java.util.function.BooleanSupplier;
import org.apache.kafka.streams.processor.api.Record;

/**
 * Keeps each user's latest position, profile and friends, and tells her region what changed. Events
 * are compared by their own times, so their order and duplicates make no difference.
 */
final class UserStage implements Stage<String> {
  static final int FRIENDS_FORGOTTEN_AT_ONCE = 5000;

  private final Task task;
  private final Meters meters;
  private final UserStore store;
  private final Courier courier;
  private final Rescanner rescanner;
  private final Retention retention;

  UserStage(Task task, Shared shared) {
    this.task = task;
    meters = shared.meters();
    store = new UserStore(task);
    courier = new Courier(task, store);
    rescanner = new Rescanner(store, courier, shared);
    retention =
        new Retention(
            task,
            shared.config().retention(),
            List.of(
                new Retention.Rule(() -> store.usersAfter(""), this::dropIfStale),
                new Retention.Rule(store::allHalves, UserStage::dropIfOldRemoval)));
  }

  @Override
  public void apply(Record<String, byte[]> record) {
    String id = record.key();
    UserEvent event = UserEvent.read(record.value());
    UserRecord user = store.user(id);
    if (event instanceof UserEvent.CheckedIn checkedIn) {
      checkIn(id, user, checkedIn.sighting());
    } else if (event instanceof UserEvent.FriendChanged change) {
      changeFriend(id, user, change);
    } else if (event instanceof UserEvent.ProfileChanged change) {
      changeProfile(id, user, change.profile());
    } else if (event instanceof UserEvent.Forget forget) {
      forget(id, user, forget.upTo());
    } else if (event instanceof UserEvent.ForgetFriend forget) {
      UserStore.Half half = store.half(id, forget.friend());
      if (half != null && half.time() <= forget.upTo()) {
        eraseHalf(id, user, forget.friend());
      }
    } else if (event instanceof UserEvent.ResumeForget rest) {
      forgetFriends(id, user, rest.after(), rest.upTo());
    } else if (event instanceof UserEvent.ResumeTransfers) {
      courier.resume(id, user);
      store.putUser(id, user);
    }
  }

  private void checkIn(String id, UserRecord user, Sighting sighting) {
    Position position = sighting.position();
    if (position.time() <= user.forgottenUpTo || position.equals(user.position)) {
      return;
    }
    Atlas.Listing region = rescanner.atlas().locate(position);
    if (region == null) {
      meters.checkInOutside();
    }
    if (user.position == null || position.supersedes(user.position)) {
      user.position = position;
      user.storedAt = task.now();
      courier.move(id, user, region);
      courier.tell(user.home, id, new News.CheckedIn(sighting));
      store.putUser(id, user);
    } else if (region != null && region.settings().cells()) {
      courier.tell(region.home(), id, new News.Passed(position));
    }
  }

  private void changeFriend(String id, UserRecord user, UserEvent.FriendChanged change) {
    String friend = change.friend();
    if (change.time() <= user.forgottenUpTo) {
      askToForget(id, friend, user.forgottenUpTo);
      return;
    }
    UserStore.Half half = new UserStore.Half(change.time(), change.added(), task.now());
    UserStore.Half old = store.half(id, friend);
    if (old == null || half.supersedes(old)) {
      store.putHalf(id, friend, half);
      if (half.added() != (old != null && old.added())) {
        courier.tellFriend(id, user, friend, half.added());
      }
    }
  }

  private void changeProfile(String id, UserRecord user, UserProfile profile) {
    UserProfile old = store.profile(id);
    if (profile.time() > user.forgottenUpTo && (old == null || profile.supersedes(old))) {
      store.putProfile(id, profile);
      courier.tell(user.home, id, new News.ProfileChanged(profile));
    }
  }

  private void forget(String id, UserRecord user, long upTo) {
    if (upTo <= user.forgottenUpTo) {
      return;
    }
    user.forgottenUpTo = upTo;
    forgetFriends(id, user, "", upTo);
    UserProfile profile = store.profile(id);
    if (profile != null && profile.time() <= upTo) {
      store.deleteProfile(id);
      courier.tell(user.home, id, new News.ProfileChanged(null));
    }
    if (user.position != null && user.position.time() <= upTo) {
      dropPosition(id, user);
    }
    store.putUser(id, user);
  }

  /** In parts, because a long enough list would outlast every transaction that tried it whole. */
  private void forgetFriends(String id, UserRecord user, String after, long upTo) {
    Shelf.Scan halves = store.halvesAfter(id, after);
    String friend = after;
    for (Shelf.Entry entry : halves.next(FRIENDS_FORGOTTEN_AT_ONCE)) {
      friend = entry.key().text();
      if (UserStore.Half.read(entry.value()).time() <= upTo) {
        eraseHalf(id, user, friend);
        askToForget(id, friend, upTo);
      }
    }
    if (!halves.finished()) {
      task.send(Flow.USERS_TO_USERS, id, new UserEvent.ResumeForget(friend, upTo).bytes());
    }
  }

  /** Both halves were written in one transaction, so this reaches the friend after her half did. */
  private void askToForget(String id, String friend, long upTo) {
    task.send(Flow.USERS_TO_USERS, friend, new UserEvent.ForgetFriend(id, upTo).bytes());
  }

  private void eraseHalf(String id, UserRecord user, String friend) {
    store.deleteHalf(id, friend);
    courier.tellFriend(id, user, friend, false);
  }

  private void dropPosition(String id, UserRecord user) {
    user.position = null;
    user.storedAt = 0;
    courier.move(id, user, null);
  }

  private void dropIfStale(Shelf.Entry entry, long storedBefore) {
    UserRecord user = UserRecord.read(entry.value());
    if (user.position == null || user.storedAt >= storedBefore) {
      return;
    }
    Atlas.Listing region = rescanner.atlas().locate(user.position);
    long seen = Math.max(user.storedAt, user.position.time());
    if (region == null || task.now() - seen >= region.settings().freshMillis()) {
      String id = entry.key().text();
      dropPosition(id, user);
      store.putUser(id, user);
    }
  }

  private static void dropIfOldRemoval(Shelf.Entry entry, long storedBefore) {
    UserStore.Half half = UserStore.Half.read(entry.value());
    if (!half.added() && half.storedAt() < storedBefore) {
      entry.delete();
    }
  }

  @Override
  public void tick(BooleanSupplier pause) {
    rescanner.work(pause);
    retention.work();
  }

  @Override
  public void close() {
    rescanner.close();
  }
}
