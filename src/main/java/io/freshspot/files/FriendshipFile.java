package io.freshspot.files;

import java.util.function.Consumer;

/** Reads friendships. */
public final class FriendshipFile {
  private FriendshipFile() {}

  /** Hands over each usable friendship in the file's order. */
  public static Report read(Source source, Consumer<FriendshipRow> sink) {
    return PlainRows.read(
        source, "\t", 0, f -> sink.accept(new FriendshipRow(f[0], f[1], null, false)));
  }
}
