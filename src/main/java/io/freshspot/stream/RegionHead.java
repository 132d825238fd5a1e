package io.freshspot.stream;

import org.jspecify.annotations.Nullable;

/**
 * What outlasts a region's removal, and its settings while it is defined.
 *
 * @param generation how often the region has been removed
 * @param erasedBelow the data of all generations below this one is gone
 * @param sequence the number of the last selection published, so that none is ever repeated
 */
record RegionHead(
    int generation, int erasedBelow, long sequence, @Nullable RegionSettings settings) {
  /** The head of a region that has never been defined or removed. */
  static final RegionHead UNSEEN = new RegionHead(0, 0, 0, null);

  RegionHead defined(RegionSettings newSettings) {
    return new RegionHead(generation, erasedBelow, sequence, newSettings);
  }

  RegionHead removed() {
    return new RegionHead(generation + 1, erasedBelow, sequence, null);
  }

  RegionHead erasedOneMore() {
    return new RegionHead(generation, erasedBelow + 1, sequence, settings);
  }

  RegionHead publishedOneMore() {
    return new RegionHead(generation, erasedBelow, sequence + 1, settings);
  }

  Pack write() {
    return Pack.value()
        .count(generation)
        .count(erasedBelow)
        .number(sequence)
        .optional(settings, RegionSettings::write);
  }

  static RegionHead read(Unpack in) {
    return new RegionHead(in.count(), in.count(), in.number(), in.optional(RegionSettings::read));
  }
}
