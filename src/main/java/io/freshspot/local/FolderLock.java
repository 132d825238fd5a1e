package io.freshspot.local;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps a folder to one server. The system releases it when the process dies, however it dies. */
final class FolderLock implements AutoCloseable {
  /** Closing any channel to a file drops this process's lock on it, so none may open a second. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path folder;
  private final FileChannel channel;

  private FolderLock(Path folder, FileChannel channel) {
    this.folder = folder;
    this.channel = channel;
  }

  /** Creates the folder if need be. */
  static FolderLock take(Path dir) {
    try {
      Path folder = Files.createDirectories(dir).toRealPath();
      if (!HELD.add(folder)) {
        throw inUse(dir);
      }
      try {
        return new FolderLock(folder, lock(dir));
      } catch (IOException | RuntimeException e) {
        HELD.remove(folder);
        throw e;
      }
    } catch (IOException e) {
      throw new LocalClusterException("cannot keep data in the folder " + dir + ": " + e, e);
    }
  }

  private static FileChannel lock(Path dir) throws IOException {
    FileChannel channel =
        FileChannel.open(dir.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (channel.tryLock() == null) {
      channel.close();
      throw inUse(dir);
    }
    return channel;
  }

  private static LocalClusterException inUse(Path dir) {
    return new LocalClusterException("the folder " + dir + " is in use by another Freshspot", null);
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
