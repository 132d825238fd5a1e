package io.freshspot.local;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps a folder to one server. The system releases it when the process dies, however it dies. */
public final class FolderLock implements AutoCloseable {
  /** Closing any channel to a file drops this process's lock on it, so none may open a second. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path folder;
  private final FileChannel channel;

  private FolderLock(Path folder, FileChannel channel) {
    this.folder = folder;
    this.channel = channel;
  }

  static FolderLock take(Path dir) {
    return tryTake(dir)
        .orElseThrow(
            () ->
                new LocalClusterException(
                    "the folder " + dir + " is in use by another Freshspot", null));
  }

  /**
   * Creates the folder if need be, and gives nothing if it is in use.
   *
   * @throws LocalClusterException if the folder cannot be written to
   */
  public static synchronized Optional<FolderLock> tryTake(Path dir) {
    try {
      Path folder = Files.createDirectories(dir).toRealPath();
      if (HELD.contains(folder)) {
        return Optional.empty();
      }
      FileChannel channel =
          FileChannel.open(
              folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (channel.tryLock() == null) {
        channel.close();
        return Optional.empty();
      }
      HELD.add(folder);
      return Optional.of(new FolderLock(folder, channel));
    } catch (IOException e) {
      throw new LocalClusterException("cannot keep data in the folder " + dir + ": " + e, e);
    }
  }

  /** The folder's real path. */
  public Path folder() {
    return folder;
  }

  @Override
  public synchronized void close() {
    if (channel.isOpen()) {
      try {
        channel.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      } finally {
        HELD.remove(folder);
      }
    }
  }
}
