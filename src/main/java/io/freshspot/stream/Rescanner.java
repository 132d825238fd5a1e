package io.freshspot.stream;

import java.util.Map;
import java.util.function.BooleanSupplier;

/** When the regions' bounds change, moves the stored users to where they now belong, in slices. */
final class Rescanner {
  /** Small, since each user who moves brings up to a thousand friends along. */
  private static final int USERS_PER_CHECK = 100;

  private final UserStore store;
  private final Courier courier;
  private final RegionDirectory directory;
  private final Board board;
  private UserStore.Rescan rescan;

  Rescanner(UserStore store, Courier courier, Shared shared) {
    this.store = store;
    this.courier = courier;
    directory = shared.directory();
    board = shared.board();
    rescan = store.rescan();
    board.routing(this, new Atlas(Map.of()));
  }

  /**
   * The current atlas. If it is new, that is stored before anyone is routed by it, so a rescan
   * follows even if the bounds change back or the task moves to an instance that lags behind.
   */
  Atlas atlas() {
    Atlas atlas = directory.atlas();
    if (!atlas.fingerprint().equals(rescan.fingerprint())) {
      save(new UserStore.Rescan(atlas.fingerprint(), ""));
    }
    return atlas;
  }

  void work(BooleanSupplier pause) {
    Atlas atlas = atlas();
    String last = rescan.after();
    if (last != null) {
      Shelf.Scan users = store.usersAfter(last);
      do {
        for (Shelf.Entry entry : users.next(USERS_PER_CHECK)) {
          last = entry.key().text();
          check(last, UserRecord.read(entry.value()), atlas);
        }
      } while (!users.finished() && !pause.getAsBoolean());
      save(new UserStore.Rescan(atlas.fingerprint(), users.finished() ? null : last));
    }
    if (rescan.after() == null) {
      board.routing(this, atlas);
    }
  }

  private void check(String id, UserRecord user, Atlas atlas) {
    Position position = user.position;
    if (position != null && courier.move(id, user, atlas.locate(position))) {
      courier.tell(user.home, id, new News.Found(position));
      store.putUser(id, user);
    }
  }

  private void save(UserStore.Rescan progress) {
    rescan = progress;
    store.putRescan(progress);
  }

  void close() {
    board.withdraw(this);
  }
}
