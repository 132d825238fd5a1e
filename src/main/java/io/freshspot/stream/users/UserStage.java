package io.freshspot.stream.users;

import io.freshspot.stream.messages.CheckInDetails;
import io.freshspot.stream.messages.TimedPosition;
import io.freshspot.stream.messages.UserEvent;
import io.freshspot.stream.messages.UserProfile;
import io.freshspot.stream.messages.UserUpdate;
import io.freshspot.stream.runtime.RegionLocator;
import io.freshspot.stream.runtime.RetentionSweep;
import io.freshspot.stream.runtime.ServiceMeters;
import io.freshspot.stream.runtime.Stage;
import io.freshspot.stream.runtime.StageContext;
import io.freshspot.stream.runtime.StageDependencies;
import io.freshspot.stream.runtime.TopologyNames;
import io.freshspot.stream.store.BinaryStore;
import io.freshspot.stream.store.StoredFormat;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.apache.kafka.streams.processor.api.Record;

/**
 * Keeps each user's latest position, profile and friends, and tells her region what changed. Events
 * are compared by their own times, so their order and duplicates make no difference.
 */
public final class UserStage implements Stage<String> {
  static final int FRIENDS_FORGOTTEN_AT_ONCE = 5000;

  private final StageContext context;
  private final ServiceMeters meters;
  private final UserStore store;
  private final RegionNotifier notifier;
  private final UserRelocator relocator;
  private final RetentionSweep retention;

  public UserStage(StageContext context, StageDependencies dependencies) {
    this.context = context;
    meters = dependencies.meters();
    store = new UserStore(context);
    notifier = new RegionNotifier(context, store);
    relocator = new UserRelocator(store, notifier, dependencies);
    retention =
        new RetentionSweep(
            context,
            dependencies.retention(),
            List.of(
                new RetentionSweep.Rule(() -> store.usersAfter(""), this::dropIfStale),
                new RetentionSweep.Rule(store::allHalves, UserStage::dropIfOldRemoval)));
  }

  @Override
  public void apply(Record<String, byte[]> record) {
    String id = record.key();
    UserEvent event = UserEvent.read(record.value());
    UserRecord user = store.user(id);
    if (event instanceof UserEvent.CheckedIn checkedIn) {
      checkIn(id, user, checkedIn.details());
    } else if (event instanceof UserEvent.FriendChanged change) {
      changeFriend(id, user, change);
    } else if (event instanceof UserEvent.ProfileChanged change) {
      changeProfile(id, user, change.profile());
    } else if (event instanceof UserEvent.Declined declined) {
      notifier.send(user.region, id, new UserUpdate.Declined(declined.decline()));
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
      notifier.resume(id, user);
      store.putUser(id, user);
    }
  }

  private void checkIn(String id, UserRecord user, CheckInDetails details) {
    TimedPosition position = details.position();
    if (position.time() <= user.forgottenUpTo || position.equals(user.position)) {
      return;
    }
    RegionLocator.Listing region = relocator.locator().locate(position);
    if (region == null) {
      meters.checkInOutside();
    }
    if (user.position == null || position.supersedes(user.position)) {
      user.position = position;
      user.storedAt = context.now();
      notifier.move(id, user, region);
      notifier.send(user.region, id, new UserUpdate.CheckedIn(details));
      store.putUser(id, user);
    } else if (region != null && region.settings().cells()) {
      notifier.send(region.generation(), id, new UserUpdate.OutdatedCheckIn(position));
    }
  }

  private void changeFriend(String id, UserRecord user, UserEvent.FriendChanged change) {
    String friend = change.friend();
    if (change.time() <= user.forgottenUpTo) {
      askToForget(id, friend, user.forgottenUpTo);
      return;
    }
    UserStore.Half half = new UserStore.Half(change.time(), change.added(), context.now());
    UserStore.Half old = store.half(id, friend);
    if (old == null || half.supersedes(old)) {
      store.putHalf(id, friend, half);
      if (half.added() != (old != null && old.added())) {
        notifier.sendFriend(id, user, friend, half.added());
      }
    }
  }

  private void changeProfile(String id, UserRecord user, UserProfile profile) {
    UserProfile old = store.profile(id);
    if (profile.time() > user.forgottenUpTo && (old == null || profile.supersedes(old))) {
      store.putProfile(id, profile);
      notifier.send(user.region, id, new UserUpdate.ProfileChanged(profile));
    }
  }

  private void forget(String id, UserRecord user, long upTo) {
    if (upTo <= user.forgottenUpTo) {
      return;
    }
    user.forgottenUpTo = upTo;
    notifier.sendForgotten(id, user, relocator.locator());
    forgetFriends(id, user, "", upTo);
    UserProfile profile = store.profile(id);
    if (profile != null && profile.time() <= upTo) {
      store.deleteProfile(id);
      notifier.send(user.region, id, new UserUpdate.ProfileChanged(null));
    }
    if (user.position != null && user.position.time() <= upTo) {
      dropPosition(id, user);
    }
    store.putUser(id, user);
  }

  /** Works in parts, because erasing a very long list at once would time out the transaction. */
  private void forgetFriends(String id, UserRecord user, String after, long upTo) {
    BinaryStore.Scan halves = store.halvesAfter(id, after);
    String friend = after;
    for (BinaryStore.Entry entry : halves.next(FRIENDS_FORGOTTEN_AT_ONCE)) {
      friend = entry.key().text();
      if (UserStore.Half.read(entry.value(StoredFormat.USER_FRIEND)).time() <= upTo) {
        eraseHalf(id, user, friend);
        askToForget(id, friend, upTo);
      }
    }
    if (!halves.finished()) {
      context.send(
          TopologyNames.USERS_TO_USERS, id, new UserEvent.ResumeForget(friend, upTo).bytes());
    }
  }

  /**
   * Has the friend erase her half too. The intake sent both halves in one transaction, so hers is
   * ahead of this request in her partition.
   */
  private void askToForget(String id, String friend, long upTo) {
    context.send(
        TopologyNames.USERS_TO_USERS, friend, new UserEvent.ForgetFriend(id, upTo).bytes());
  }

  private void eraseHalf(String id, UserRecord user, String friend) {
    store.deleteHalf(id, friend);
    notifier.sendFriend(id, user, friend, false);
  }

  private void dropPosition(String id, UserRecord user) {
    user.position = null;
    user.storedAt = 0;
    notifier.move(id, user, null);
  }

  private void dropIfStale(BinaryStore.Entry entry, long storedBefore) {
    UserRecord user = UserRecord.read(entry.value(StoredFormat.USER_RECORD));
    if (user.position == null || user.storedAt >= storedBefore) {
      return;
    }
    RegionLocator.Listing region = relocator.locator().locate(user.position);
    long seen = Math.max(user.storedAt, user.position.time());
    if (region == null || context.now() - seen >= region.settings().freshMillis()) {
      String id = entry.key().text();
      dropPosition(id, user);
      store.putUser(id, user);
    }
  }

  private static void dropIfOldRemoval(BinaryStore.Entry entry, long storedBefore) {
    UserStore.Half half = UserStore.Half.read(entry.value(StoredFormat.USER_FRIEND));
    if (!half.added() && half.storedAt() < storedBefore) {
      entry.delete();
    }
  }

  @Override
  public void tick(BooleanSupplier pause) {
    relocator.work(pause);
    retention.work();
  }

  @Override
  public void close() {
    relocator.close();
  }
}
