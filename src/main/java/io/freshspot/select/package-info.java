/**
 * Picks a city's hotspots and their paths, and proves how close they are to the best possible.
 * {@code Selector} is the way in; docs/algorithms.md gives the reasoning.
 */
@NullMarked
package io.freshspot.select;

import org.jspecify.annotations.NullMarked;
