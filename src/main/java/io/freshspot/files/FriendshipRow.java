package io.freshspot.files;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One friendship of a file, made or removed. The time is null where the file gives none. */
public record FriendshipRow(String user, String friend, @Nullable Instant time, boolean removed) {}
