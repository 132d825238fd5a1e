package io.freshspot.select.paths;

import java.util.function.Supplier;

/**
 * A score that some unsearched paths do not exceed.
 *
 * @param example finds a promising one of them, until the weights change
 * @param roads finds the roads that add up to the score, each as often as it counts
 */
public record PathCeiling(long score, Supplier<Route> example, Supplier<int[]> roads) {}
