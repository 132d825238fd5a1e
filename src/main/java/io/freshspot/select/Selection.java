package io.freshspot.select;

import java.util.List;

/**
 * The hotspots of a city at one moment.
 *
 * @param users how many users are present
 * @param baseline the welfare with no hotspots
 * @param welfare the welfare with these hotspots
 * @param upperBound a welfare that no selection with the same k, hops, augment and open asks
 *     exceeds
 */
public record Selection(
    int users, double baseline, double welfare, double upperBound, List<Hotspot> hotspots) {
  public Selection {
    hotspots = List.copyOf(hotspots);
  }

  /** What the hotspots add to the baseline. */
  public double gain() {
    return welfare - baseline;
  }

  /** The share of the best possible gain that this selection is proven to reach, from 0 to 1. */
  public double certified() {
    return upperBound > baseline ? gain() / (upperBound - baseline) : 1;
  }
}
