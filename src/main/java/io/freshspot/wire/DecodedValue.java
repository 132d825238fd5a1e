package io.freshspot.wire;

import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Internal: all that one value of a topic means, and how it differed from our schema.
 *
 * @param records what to apply, in this order, after any deletion. An ordinary value has one. An
 *     updated row has two if it now names other users: what undoes the old row, and the new one
 * @param deletion a deleted check-in or region, which no record can express
 * @param ignoredFields how many fields of the value were passed over
 * @param defaulted the names of the fields that were left out, and took a default other than null
 */
public record DecodedValue<T>(
    Kind kind,
    List<T> records,
    @Nullable Deletion deletion,
    int ignoredFields,
    Set<String> defaulted) {

  /** What was sent. The order of all but ordinary records matters. */
  public enum Kind {
    RECORD,
    /** A database's row that was inserted, updated or read in a snapshot. */
    ROW,
    DELETED_ROW,
    TOMBSTONE
  }

  /**
   * The row of this user or region is gone.
   *
   * @param earliest and {@code latest} enclose the time of a deleted check-in
   */
  public record Deletion(String id, Instant earliest, Instant latest) {}

  public static <T> DecodedValue<T> tombstone() {
    return new DecodedValue<>(Kind.TOMBSTONE, List.of(), null, 0, Set.of());
  }
}
