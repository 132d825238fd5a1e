/**
 * Internal: the third stage. It keeps each region's city, runs its rounds, and publishes selections
 * and broadcasts.
 */
@NullMarked
package io.freshspot.stream.regions;

import org.jspecify.annotations.NullMarked;
