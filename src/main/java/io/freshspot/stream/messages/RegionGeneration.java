package io.freshspot.stream.messages;

import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.BinaryWriter;

/**
 * A region from its definition up to its next removal. Removing a region ends its generation, so
 * that whatever is still stored or under way for the old one cannot be taken for the new.
 */
public record RegionGeneration(String region, int number) {
  public static void write(BinaryWriter out, RegionGeneration generation) {
    out.text(generation.region).count(generation.number);
  }

  public static RegionGeneration read(BinaryReader in) {
    return new RegionGeneration(in.text(), in.count());
  }
}
