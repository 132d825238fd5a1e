package io.freshspot.cli.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.common.utils.Utils;

/**
 * Owns what a command has started, and closes it in reverse order when the command ends or the
 * process is told to stop.
 */
final class OwnedResources implements AutoCloseable {
  /** Starts something. */
  interface Opener<T> {
    T open() throws IOException;
  }

  private final Deque<AutoCloseable> open = new ArrayDeque<>();
  private final Thread hook = new Thread(this::stop, "freshspot-stop");
  private volatile boolean stopping;
  private volatile Runnable afterSignal = () -> {};

  OwnedResources() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /**
   * Opens something and keeps it for closing. Shutdown blocks until this returns, so the opener
   * must not wait for another process.
   */
  synchronized <T extends AutoCloseable> T own(Opener<T> opener) throws IOException {
    if (stopping) {
      throw new IOException("the process is stopping");
    }
    T opened = opener.open();
    open.push(opened);
    return opened;
  }

  /** A new folder that is deleted, with all in it, at the end. */
  synchronized Path temporaryFolder() throws IOException {
    Path folder = Files.createTempDirectory("freshspot-");
    open.push(() -> Utils.delete(folder.toFile()));
    return folder;
  }

  /** Has something done if a signal ends the command, once everything is closed. */
  void afterASignal(Runnable action) {
    afterSignal = action;
  }

  private void stop() {
    stopping = true;
    closeAll();
    afterSignal.run();
  }

  private synchronized void closeAll() {
    while (!open.isEmpty()) {
      AutoCloseable last = open.pop();
      Utils.closeQuietly(last, last.getClass().getSimpleName());
    }
  }

  /**
   * After a signal this never returns: the process is about to end, and the errors of a command
   * whose broker was closed under it would only mislead.
   */
  @Override
  public void close() {
    closeAll();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException signalled) {
      while (true) {
        LockSupport.park();
      }
    }
  }
}
