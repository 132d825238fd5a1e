package io.freshspot.stream;

import org.jspecify.annotations.Nullable;

/**
 * What outlasts a region's removal, and its settings while it is defined.
 *
 * @param generation how often the region has been removed
 * @param erasedBelow the data of all generations below this one is gone
 * @param sequence the number of the last selection published, so that none is ever repeated
 * @param removedAt the timestamp of the last removal's record
 */
record RegionHead(
    int generation,
    int erasedBelow,
    long sequence,
    long removedAt,
    @Nullable RegionSettings settings) {
  /** The head of a region that has never been defined or removed. */
  static final RegionHead UNSEEN = new RegionHead(0, 0, 0, Long.MIN_VALUE, null);

  RegionHead defined(RegionSettings newSettings) {
    return new RegionHead(generation, erasedBelow, sequence, removedAt, newSettings);
  }

  RegionHead removed(long sentAt) {
    return new RegionHead(generation + 1, erasedBelow, sequence, Math.max(removedAt, sentAt), null);
  }

  RegionHead erasedOneMore() {
    return new RegionHead(generation, erasedBelow + 1, sequence, removedAt, settings);
  }

  RegionHead publishedOneMore() {
    return new RegionHead(generation, erasedBelow, sequence + 1, removedAt, settings);
  }

  Pack write() {
    return Pack.value()
        .count(generation)
        .count(erasedBelow)
        .number(sequence)
        .number(removedAt)
        .optional(settings, RegionSettings::write);
  }

  static RegionHead read(Unpack in) {
    return new RegionHead(
        in.count(), in.count(), in.number(), in.number(), in.optional(RegionSettings::read));
  }
}
