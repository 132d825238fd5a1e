/**
 * Internal: what a stage gets from its host: stores and sinks by name, time slices, the directory
 * of regions, the state of the backlog, and meters.
 */
@NullMarked
package io.freshspot.stream.runtime;

import org.jspecify.annotations.NullMarked;
